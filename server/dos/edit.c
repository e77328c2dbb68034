#include "edit.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

const struct dos_file *live_file(const struct catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (!catalogue->files[i].deleted && strcmp(catalogue->files[i].name, name) == 0)
            return &catalogue->files[i];
    return NULL;
}

enum status check_name_unused(const struct file_op *op)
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

enum status remove_file(const struct driver *driver, struct file_op *op)
{
    enum status status = check_unprotected(op->file, op->error);
    return status == STATUS_OK ? driver->remove(op) : status;
}

static enum status rename_file(const struct driver *driver, struct file_op *op,
                               char name[DOS_NAME_SIZE])
{
    const char *typed = op->edit->new_name;
    enum status status = check_unprotected(op->file, op->error);
    if (status == STATUS_OK)
        status = driver->parse_name(typed ? typed : "", name, op->error);
    if (status == STATUS_OK)
        status = check_name_unused(op);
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
        status = check_name_unused(op);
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
    name_warn_of_duplicates(op->listing->catalogue, op->file, op->result->warning);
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

static enum status set_auto(const struct driver *driver, const struct file_op *op)
{
    if (!op->listing->catalogue->has_auto)
        return FAIL(op->error, STATUS_UNSUPPORTED, "%s has no AUTO command",
                    op->listing->catalogue->dos);
    return driver->set_auto(op);
}

enum status check_writable(const struct catalogue *catalogue, struct error *error)
{
    if (!catalogue->readable)
        return FAIL(error, STATUS_NO_CATALOGUE, "the disk has no catalogue: %s", catalogue->note);
    if (!catalogue->writable)
        return FAIL(error, STATUS_UNSUPPORTED, "its files cannot be changed: %s", catalogue->note);
    return STATUS_OK;
}

static enum status dispatch(enum hr_system system, struct file_op *op)
{
    switch (op->edit->verb) {
    case DOS_PUT:
        return put_file(system, op);
    case DOS_COPY:
        return copy_file(system, op);
    case DOS_SET_AUTO:
        return set_auto(op->listing->driver, op);
    default:
        return edit_existing_file(op->listing->driver, op, op->result->name);
    }
}

enum status edit_one_file(enum hr_system system, struct file_op op)
{
    struct disk before = disk_copy(op.disk);
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, system, &before, &catalogue);
    op.listing = &listing;
    op.name = op.result->name;
    enum status status = check_writable(&catalogue, op.error);
    if (status == STATUS_OK)
        status = parse_address(op.edit->start, &op.start, op.error);
    if (status == STATUS_OK)
        status = dispatch(system, &op);
    listing_free(&listing);
    catalogue_free(&catalogue);
    disk_free(&before);
    return status;
}
