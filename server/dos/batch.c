/* Edits of several files, named one by one or by a pattern, that happen together or not at all. */
#include <string.h>

#include "alloc.h"
#include "edit.h"
#include "names.h"
#include "text.h"

struct edit_batch {
    enum hr_system system;
    struct disk disk; /* a copy */
    struct edited_files files;
    struct error *error;
};

static struct edited_file *add_result(struct edit_batch *batch)
{
    struct edited_files *files = &batch->files;
    files->items = xgrow(files->items, files->count, sizeof *files->items);
    return &files->items[files->count++];
}

static enum status run(struct edit_batch *batch, const struct dos_edit *edit,
                       struct listed_file source)
{
    return edit_one_file(batch->system, (struct file_op){.disk = &batch->disk,
                                                         .edit = edit,
                                                         .source = source,
                                                         .result = add_result(batch),
                                                         .error = batch->error});
}

/* The entries that stand for the boot sectors and the directory belong to their own disk. */
static bool is_boot_or_directory(const struct listing *listing, const struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    return file->system && claims->count && listing->uses[claims->items[0].n].reserved;
}

static enum status check_copyable(const struct dos_file *file, struct error *error)
{
    if (file->directory)
        return FAIL(error, STATUS_UNSUPPORTED, "%s is a directory: copy its files with '%s.*'",
                    file->name, file->name);
    if (file->health == HEALTH_DAMAGED)
        return FAIL(error, STATUS_DAMAGED, "%s is damaged: %s", file->name, file->fault);
    return STATUS_OK;
}

static enum status copy_named(struct edit_batch *batch, const struct dos_edit *edit,
                              const struct listing *source)
{
    const struct dos_file *file;
    enum status status =
        name_find(source->catalogue, edit->name ? edit->name : "", false, &file, batch->error);
    if (status == STATUS_OK)
        status = check_copyable(file, batch->error);
    return status == STATUS_OK ? run(batch, edit, (struct listed_file){source, file}) : status;
}

/* A file that cannot be copied is left out, so that it does not hold up the rescue of the rest. */
static enum status copy_matched(struct edit_batch *batch, const struct dos_edit *edit,
                                struct listed_file source)
{
    const struct dos_file *file = source.file;
    struct error why;
    if (live_file(source.listing->catalogue, file->name) != file)
        error_set(&why, "an earlier file is also named %s", file->name);
    else if (check_copyable(file, &why) == STATUS_OK)
        return run(batch, edit, source);
    struct edited_file *skipped = add_result(batch);
    skipped->result = EDIT_SKIPPED;
    TEXT_SET(skipped->name, file->name);
    TEXT_SET(skipped->warning, why.message);
    return STATUS_OK;
}

static enum status remove_matched(struct edit_batch *batch, const struct dos_file *file)
{
    const struct dos_edit edit = {.verb = DOS_REMOVE, .name = file->name};
    return run(batch, &edit, (struct listed_file){0});
}

static enum status edit_matches(struct edit_batch *batch, const struct dos_edit *edit,
                                const struct listing *listing)
{
    size_t count, before = batch->files.count;
    size_t *matches = catalogue_match(listing->catalogue, edit->pattern, &count);
    enum status status = STATUS_OK;
    if (count > 1 && edit->new_name)
        status = FAIL(batch->error, STATUS_BAD_REQUEST,
                      "\"%.100s\" matches %zu files, which cannot share one new name",
                      edit->pattern, count);
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        struct listed_file match = {listing, &listing->catalogue->files[matches[i]]};
        if (is_boot_or_directory(listing, match.file))
            continue;
        status = edit->verb == DOS_COPY ? copy_matched(batch, edit, match)
                                        : remove_matched(batch, match.file);
    }
    free(matches);
    if (status == STATUS_OK && batch->files.count == before)
        return FAIL(batch->error, STATUS_NOT_FOUND, "no file on the disk matches \"%.100s\"",
                    edit->pattern);
    return status;
}

static enum status check_source(const struct listing *listing, struct error *error)
{
    const struct catalogue *catalogue = listing->catalogue;
    if (!catalogue->readable)
        return FAIL(error, STATUS_NO_CATALOGUE, "the disk to copy from has no catalogue: %s",
                    catalogue->note);
    if (!listing->driver->copy)
        return FAIL(error, STATUS_UNSUPPORTED, "its files cannot be read: %s", catalogue->note);
    return STATUS_OK;
}

/* A copy or a pattern finds its files in a listing that stays as it is while they are edited. */
static enum status edit_from_listing(struct edit_batch *batch, const struct dos_edit *edit)
{
    bool copies = edit->verb == DOS_COPY;
    struct disk disk = disk_copy(copies ? edit->source : &batch->disk);
    struct catalogue catalogue;
    struct listing listing;
    listing_make(&listing, batch->system, &disk, &catalogue);
    enum status status =
        copies ? check_source(&listing, batch->error) : check_writable(&catalogue, batch->error);
    if (status == STATUS_OK)
        status = (edit->pattern ? edit_matches : copy_named)(batch, edit, &listing);
    listing_free(&listing);
    catalogue_free(&catalogue);
    disk_free(&disk);
    return status;
}

static enum status apply(struct edit_batch *batch, const struct dos_edit *edit)
{
    if (edit->verb == DOS_COPY || (edit->verb == DOS_REMOVE && edit->pattern))
        return edit_from_listing(batch, edit);
    return run(batch, edit, (struct listed_file){0});
}

/* Two host names may come to one name on the disk, and the second must not replace the first. */
static enum status put_one_of_several(struct edit_batch *batch, const struct dos_edit *edit)
{
    enum status status = apply(batch, edit);
    const struct edited_file *newest = &batch->files.items[batch->files.count - 1];
    for (const struct edited_file *each = batch->files.items; each < newest; each++)
        if (strcmp(each->name, newest->name) == 0)
            status = FAIL(batch->error, STATUS_BAD_REQUEST,
                          "it would be named %s, as another of these files is", each->name);
    if (status != STATUS_OK && edit->host_name) {
        struct error cause = *batch->error;
        error_set(batch->error, "%.100s: %s", edit->host_name, cause.message);
    }
    return status;
}

enum status dos_edit_files(enum hr_system system, struct disk *disk, const struct dos_edit *edits,
                           size_t count, struct edited_files *files, struct error *error)
{
    struct edit_batch batch = {.system = system, .disk = disk_copy(disk), .error = error};
    enum status status = STATUS_OK;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        bool several_puts = count > 1 && edits[i].verb == DOS_PUT;
        status = (several_puts ? put_one_of_several : apply)(&batch, &edits[i]);
    }
    if (status == STATUS_OK) {
        disk_free(disk);
        *disk = batch.disk;
    } else {
        disk_free(&batch.disk);
        DISCARD(batch.files.items, batch.files.count);
    }
    *files = batch.files;
    return status;
}

enum status dos_edit(enum hr_system system, struct disk *disk, const struct dos_edit *edit,
                     char name[DOS_NAME_SIZE], struct error *error)
{
    struct edited_files files;
    enum status status = dos_edit_files(system, disk, edit, 1, &files, error);
    text_copy(name, DOS_NAME_SIZE, hr_span_of_text(files.count ? files.items[0].name : ""));
    free(files.items);
    return status;
}
