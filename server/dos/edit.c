/* File commands: the rules that hold for every DOS. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "driver.h"
#include "names.h"
#include "text.h"

static enum status parse_address(const char *text, long *address, struct error *error)
{
    *address = DOS_NONE;
    if (!text)
        return STATUS_OK;
    size_t length = strlen(text);
    size_t prefix = strncasecmp(text, "0x", 2) == 0 ? 2 : *text == '$';
    size_t suffix = !prefix && length && tolower((uint8_t)text[length - 1]) == 'h';
    bool hex = prefix || suffix;
    size_t digits = strspn(text + prefix, hex ? "0123456789abcdefABCDEF" : "0123456789");
    long value = strtol(text + prefix, NULL, hex ? 16 : 10);
    if (!digits || prefix + digits + suffix != length || value > UINT16_MAX)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%.40s\" is no address: give 0 to 65535, or hex as 0x7AE9, $7AE9 or 7AE9h",
                    text);
    *address = value;
    return STATUS_OK;
}

static const struct dos_file *live_file(const struct catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (!catalogue->files[i].deleted && strcmp(catalogue->files[i].name, name) == 0)
            return &catalogue->files[i];
    return NULL;
}

static enum status check_unused(const struct file_op *op)
{
    const struct dos_file *holder = live_file(op->listing->catalogue, op->name);
    if (holder && holder != op->file)
        return FAIL(op->error, STATUS_EXISTS, "%s is already on the disk", op->name);
    return STATUS_OK;
}

static enum status check_unprotected(const struct dos_file *file, struct error *error)
{
    if (file->protected)
        return FAIL(error, STATUS_WRITE_PROTECTED,
                    "%s is a protected file: take its protection off with attrib first",
                    file->name);
    return STATUS_OK;
}

static enum status remove_file(const struct driver *driver, struct file_op *op)
{
    enum status status = check_unprotected(op->file, op->error);
    return status == STATUS_OK ? driver->remove(op) : status;
}

static enum status name_new_file(const struct driver *driver, const struct dos_edit *edit,
                                 char name[DOS_NAME_SIZE], struct error *error)
{
    if (edit->name)
        return driver->parse_name(edit->name, name, error);
    char suggested[DOS_NAME_SIZE] = "";
    driver->default_name(edit, suggested);
    if (!*suggested)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "the file has no name that this DOS allows: give one with --name");
    return driver->parse_name(suggested, name, error);
}

/* The old file goes first, so that the new one may have its room. */
static enum status replace_file(enum hr_system system, struct file_op op)
{
    enum status status = remove_file(driver_for(system), &op);
    if (status != STATUS_OK)
        return status;
    struct disk between = disk_copy(op.disk);
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, system, &between, &catalogue);
    op.listing = &listing;
    op.file = NULL;
    if (catalogue.writable)
        status = check_unused(&op);
    else
        status = FAIL(op.error, STATUS_DAMAGED, "%s", catalogue.note);
    if (status == STATUS_OK)
        status = driver_for(system)->put(&op);
    listing_free(&listing);
    catalogue_free(&catalogue);
    disk_free(&between);
    return status;
}

static enum status put_file(enum hr_system system, struct file_op *op, char name[DOS_NAME_SIZE])
{
    enum status status = name_new_file(driver_for(system), op->edit, name, op->error);
    if (status != STATUS_OK)
        return status;
    const struct dos_file *old = live_file(op->listing->catalogue, name);
    if (old && !old->directory && op->edit->replace) {
        op->file = old;
        return replace_file(system, *op);
    }
    status = check_unused(op);
    return status == STATUS_OK ? driver_for(system)->put(op) : status;
}

static enum status rename_file(const struct driver *driver, struct file_op *op,
                               char name[DOS_NAME_SIZE])
{
    const char *typed = op->edit->new_name;
    enum status status = check_unprotected(op->file, op->error);
    if (status == STATUS_OK)
        status = driver->parse_name(typed ? typed : "", name, op->error);
    if (status == STATUS_OK)
        status = check_unused(op);
    return status == STATUS_OK ? driver->rename(op) : status;
}

static enum status undelete_file(const struct driver *driver, struct file_op *op,
                                 char name[DOS_NAME_SIZE])
{
    if (op->file->health != HEALTH_WHOLE)
        return FAIL(op->error, STATUS_DAMAGED,
                    "%s cannot be brought back safely: %s; get it from an earlier revision, or "
                    "with --salvage",
                    name, op->file->fault);
    enum status status = STATUS_OK;
    if (op->edit->new_name)
        status = driver->parse_name(op->edit->new_name, name, op->error);
    if (status == STATUS_OK)
        status = check_unused(op);
    return status == STATUS_OK ? driver->undelete(op) : status;
}

static enum status edit_existing_file(const struct driver *driver, struct file_op *op,
                                      char name[DOS_NAME_SIZE])
{
    const struct dos_edit *edit = op->edit;
    enum status status = name_find(op->listing->catalogue, edit->name ? edit->name : "",
                                   edit->verb == DOS_UNDELETE, &op->file, op->error);
    if (status != STATUS_OK)
        return status;
    if (op->file->directory)
        return FAIL(op->error, STATUS_UNSUPPORTED, "%s is a directory, and cannot be changed",
                    op->file->name);
    text_copy(name, DOS_NAME_SIZE, hr_span_of_text(op->file->name));
    switch (edit->verb) {
    case DOS_REMOVE:
        return remove_file(driver, op);
    case DOS_RENAME:
        return rename_file(driver, op, name);
    case DOS_UNDELETE:
        return undelete_file(driver, op, name);
    default:
        return driver->attrib(op);
    }
}

static enum status apply(enum hr_system system, struct file_op *op, char name[DOS_NAME_SIZE])
{
    const struct catalogue *catalogue = op->listing->catalogue;
    if (!catalogue->readable)
        return FAIL(op->error, STATUS_NO_CATALOGUE, "the disk has no catalogue: %s",
                    catalogue->note);
    if (!catalogue->writable)
        return FAIL(op->error, STATUS_UNSUPPORTED, "its files cannot be changed: %s",
                    catalogue->note);
    enum status status = parse_address(op->edit->start, &op->start, op->error);
    if (status != STATUS_OK)
        return status;
    if (op->edit->verb == DOS_PUT)
        return put_file(system, op, name);
    return edit_existing_file(driver_for(system), op, name);
}

enum status dos_edit(enum hr_system system, struct disk *disk, const struct dos_edit *edit,
                     char name[DOS_NAME_SIZE], struct error *error)
{
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, system, disk, &catalogue);
    struct disk copy = disk_copy(disk);
    char shown[DOS_NAME_SIZE] = "";
    struct file_op op = {
        .disk = &copy, .listing = &listing, .edit = edit, .name = shown, .error = error};
    enum status status = apply(system, &op, shown);
    listing_free(&listing);
    catalogue_free(&catalogue);

    memcpy(name, shown, sizeof shown);
    disk_free(status == STATUS_OK ? disk : &copy);
    if (status == STATUS_OK)
        *disk = copy;
    return status;
}
