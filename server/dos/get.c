/* Taking a file off a disk. */
#include <string.h>

#include "alloc.h"
#include "charsets.h"
#include "driver.h"
#include "names.h"
#include "text.h"

/* A deleted file is offered too, but only as salvage. */
static enum status choose(const struct catalogue *catalogue, const struct dos_get *get,
                          const struct dos_file **file, struct error *error)
{
    const char *name = get->name ? get->name : "";
    enum status status = name_find(catalogue, name, false, file, error);
    struct error ignored;
    if (status != STATUS_NOT_FOUND || name_find(catalogue, name, true, file, &ignored) != STATUS_OK)
        return status;
    if (get->salvage)
        return STATUS_OK;
    return FAIL(error, STATUS_NOT_FOUND,
                "%s was deleted: undelete it, get it from an earlier revision, or use --salvage",
                (*file)->name);
}

static enum status check_health(const struct dos_file *file, bool salvage, struct dos_got *got,
                                struct error *error)
{
    if (file->directory)
        return FAIL(error, STATUS_BAD_REQUEST, "%s is a directory", file->name);
    if (file->health == HEALTH_DAMAGED && !salvage)
        return FAIL(error, STATUS_DAMAGED, "%s is damaged: %s", file->name, file->fault);
    if (file->health != HEALTH_WHOLE)
        text_format(got->warning, sizeof got->warning, "%s %s: %s", file->name,
                    file->health == HEALTH_DAMAGED ? "is damaged" : "may be wrong", file->fault);
    else if (file->deleted)
        text_format(got->warning, sizeof got->warning, "%s was deleted", file->name);
    return STATUS_OK;
}

enum status export_raw(struct file_export *out)
{
    hr_put_span(out->content, out->raw);
    return STATUS_OK;
}

static enum status convert(const struct driver *driver, enum file_form form,
                           struct file_export *out)
{
    if (form == FORM_HOST)
        return driver->to_host(out);
    if (form == FORM_TEXT)
        return driver->to_text(out);
    if (form == FORM_BASIC) {
        enum status status = driver->to_text(out);
        if (status == STATUS_OK && !out->basic)
            return FAIL(out->error, STATUS_UNSUPPORTED, "%s is no tokenised BASIC program",
                        out->file->name);
        return status;
    }
    return export_raw(out);
}

static void name_for_host(const struct driver *driver, const struct file_export *out,
                          struct dos_got *got)
{
    char name[DOS_NAME_SIZE];
    TEXT_SET(name, out->file->name);
    char *separator = driver->type_separator ? strrchr(name, driver->type_separator) : NULL;
    if (separator)
        *separator = '.';
    host_name_for(got->host_name, sizeof got->host_name, name, out->extension);
}

static enum status get_listed(const struct driver *driver, const struct dos_get *get,
                              struct file_export *out, struct dos_got *got)
{
    const struct catalogue *catalogue = out->listing->catalogue;
    if (!catalogue->readable)
        return FAIL(out->error, STATUS_NO_CATALOGUE, "the disk has no catalogue: %s",
                    catalogue->note);
    if (!driver->to_host)
        return FAIL(out->error, STATUS_UNSUPPORTED, "its files cannot be read: %s",
                    catalogue->note);
    enum status status = choose(catalogue, get, &out->file, out->error);
    if (status == STATUS_OK)
        status = check_health(out->file, get->salvage, got, out->error);
    if (status != STATUS_OK)
        return status;
    name_warn_of_duplicates(catalogue, out->file, got->warning);

    struct hr_writer raw = buffer_new();
    listing_gather(out->listing, out->file, &raw);
    out->raw = hr_written(&raw);
    status = convert(driver, get->form, out);
    if (status == STATUS_DAMAGED && get->salvage) {
        if (!*got->warning)
            TEXT_SET(got->warning, out->error->message);
        status = STATUS_OK;
    }
    if (*out->warning)
        text_append(got->warning, sizeof got->warning, "; ", "%s", out->warning);
    got->basic = out->basic;
    got->characters = charset_name(out->charset);
    name_for_host(driver, out, got);
    buffer_free(&raw);
    return status;
}

enum status dos_get(enum hr_system system, const struct disk *disk, const struct dos_get *get,
                    struct hr_writer *content, struct dos_got *got, struct error *error)
{
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, system, disk, &catalogue);
    *got = (struct dos_got){0};
    size_t size_before = content->size;
    struct file_export out = {
        .listing = &listing, .content = content, .extension = "", .error = error};
    enum status status = get_listed(listing.driver, get, &out, got);
    if (status != STATUS_OK)
        content->size = size_before;
    listing_free(&listing);
    catalogue_free(&catalogue);
    return status;
}
