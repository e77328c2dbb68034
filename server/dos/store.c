/* Storing a new file, from the host or from another disk, perhaps in place of an old one. */
#include <string.h>

#include "alloc.h"
#include "basic_files.h"
#include "edit.h"
#include "names.h"
#include "system.h"
#include "text.h"

static enum status store(const struct driver *driver, const struct file_op *op)
{
    enum status status = check_name_unused(op);
    if (status != STATUS_OK)
        return status;
    if (op->source.file)
        return driver->copy(op);
    struct dos_edit edit = *op->edit;
    struct file_op put = *op;
    if (is_edited_listing(driver, op))
        edit.form = FORM_BASIC;
    put.edit = &edit;
    return driver->put(&put);
}

/* The old file goes first, so that the new one may have its room. */
static enum status replace(enum hr_system system, struct file_op op)
{
    enum status status = remove_file(op.listing->driver, &op);
    if (status != STATUS_OK)
        return status;
    struct disk between = disk_copy(op.disk);
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, system, &between, &catalogue);
    op.old = (struct listed_file){op.listing, op.file};
    op.listing = &listing;
    op.file = NULL;
    op.result->result = EDIT_REPLACED;
    if (!catalogue.writable)
        status = FAIL(op.error, STATUS_DAMAGED, "%s", catalogue.note);
    else if (live_file(&catalogue, op.name))
        status =
            FAIL(op.error, STATUS_EXISTS,
                 "several files on the disk are named %s: rename or remove one first", op.name);
    else
        status = store(op.listing->driver, &op);
    listing_free(&listing);
    catalogue_free(&catalogue);
    disk_free(&between);
    return status;
}

/* The file that is to make way for the new one, or NULL. */
static const struct dos_file *file_to_replace(const struct file_op *op)
{
    const struct dos_file *old = live_file(op->listing->catalogue, op->name);
    return old && !old->directory && op->edit->replace ? old : NULL;
}

static enum status store_or_replace(enum hr_system system, struct file_op *op)
{
    op->file = file_to_replace(op);
    return op->file ? replace(system, *op) : store(op->listing->driver, op);
}

static enum status name_host_file(const struct driver *driver, const struct file_op *op)
{
    if (op->edit->name)
        return driver->parse_name(op->edit->name, op->result->name, op->error);
    char name[DOS_NAME_SIZE] = "";
    driver->default_name(op->edit, name);
    if (!*name)
        return FAIL(op->error, STATUS_BAD_REQUEST,
                    "the file has no name that this DOS allows: give one with --name");
    return driver->parse_name(name, op->result->name, op->error);
}

static enum status check_system(enum hr_system system, const struct file_op *op)
{
    const struct driver *driver = op->listing->driver;
    const struct dos_edit *edit = op->edit;
    struct loose_program program;
    if (edit->form != FORM_HOST || (driver->recognise && driver->recognise(edit)) ||
        !dos_recognise_program(edit->content, edit->host_name, &program) ||
        program.system == system)
        return STATUS_OK;
    return FAIL(op->error, STATUS_BAD_REQUEST,
                "it is a %s file, for the %s, and this disk is for the %s: --raw stores its bytes "
                "all the same",
                program.kind, system_at(program.system)->label, system_at(system)->label);
}

enum status put_file(enum hr_system system, struct file_op *op)
{
    enum status status = check_system(system, op);
    if (status == STATUS_OK)
        status = name_host_file(op->listing->driver, op);
    return status == STATUS_OK ? store_or_replace(system, op) : status;
}

static bool is_identical(struct listed_file a, struct listed_file b)
{
    if (a.file->health != b.file->health || a.file->entry_digest != b.file->entry_digest)
        return false;
    struct hr_writer first = buffer_new(), second = buffer_new();
    listing_gather(a.listing, a.file, &first);
    listing_gather(b.listing, b.file, &second);
    bool same = hr_span_equal(hr_written(&first), hr_written(&second));
    buffer_free(&first);
    buffer_free(&second);
    return same;
}

/* One DOS's date of creation may have to stand for another's date of the last update. */
static bool has_date(const struct dos_file *file, const char *date)
{
    return !*date || strcmp(date, file->created) == 0 || strcmp(date, file->updated) == 0;
}

static void warn_of_losses(const struct file_op *op, const struct dos_file *copy, const char *dos)
{
    const struct dos_file *source = op->source.file;
    const struct {
        const char *what;
        bool kept;
    } attributes[] = {
        {"exact size", copy->size == source->size},
        {"load address", copy->start == source->start || strcmp(copy->type, source->type) != 0},
        {"record length", copy->record_length == source->record_length},
        {"protection", copy->protected == source->protected},
        {"hidden flag", copy->hidden == source->hidden},
        {"system flag", copy->system == source->system},
        {"full date", has_date(copy, source->created) && has_date(copy, source->updated)},
    };
    char lost[DOS_TEXT_SIZE] = "";
    for (size_t i = 0; i < HR_COUNT(attributes); i++)
        if (!attributes[i].kept)
            text_append(lost, sizeof lost, ", ", "%s", attributes[i].what);
    if (*lost)
        op_warn(op, "%s does not record this of %s: its %s", dos, op->name, lost);
}

static void compare_with_source(enum hr_system system, const struct file_op *op)
{
    if (strcmp(op->listing->catalogue->dos, op->source.listing->catalogue->dos) == 0)
        return;
    struct catalogue after;
    dos_list(system, op->disk, &after);
    const struct dos_file *copy = live_file(&after, op->name);
    if (copy)
        warn_of_losses(op, copy, after.dos);
    catalogue_free(&after);
}

enum status copy_file(enum hr_system system, struct file_op *op)
{
    const struct dos_file *source = op->source.file;
    const struct driver *driver = op->listing->driver;
    const char *typed = op->edit->new_name ? op->edit->new_name : source->name;
    enum status status = STATUS_OK;
    if (strcmp(typed, source->name) != 0 || op->source.listing->driver != driver)
        status = driver->parse_name(typed, op->result->name, op->error);
    else
        TEXT_SET(op->result->name, source->name);
    if (status != STATUS_OK)
        return status;
    if (source->health != HEALTH_WHOLE)
        op_warn(op, "%s may be wrong: %s", source->name, source->fault);
    name_warn_of_duplicates(op->source.listing->catalogue, source, op->result->warning);

    struct listed_file old = {op->listing, file_to_replace(op)};
    if (old.file && is_identical(old, op->source)) {
        op->result->result = EDIT_IDENTICAL;
        return STATUS_OK;
    }
    status = store_or_replace(system, op);
    if (status == STATUS_OK)
        compare_with_source(system, op);
    return status;
}
