/* Commands on a disk's files. */
#include <inttypes.h>

#include "alloc.h"
#include "edit.h"
#include "hidden.h"
#include "system.h"
#include "text.h"

struct file_edits {
    const struct dos_edit *edits;
    size_t count;
    struct edited_files *files;
    const struct disk_info *source; /* of a copy, or NULL */
};

static enum status stage_file_edits(const void *context, const struct version *from,
                                    struct staged_version *staged, struct error *error)
{
    const struct file_edits *job = context;
    if (job->source && job->source->system != from->system)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%s\" is a %s disk, and its files cannot be copied exactly to a %s disk: "
                    "get them, and put them there",
                    job->source->name, system_at(job->source->system)->label,
                    system_at(from->system)->label);
    return stage_edits(from, job->edits, job->count, job->files, staged, error);
}

static enum status edit_files(struct library *library, const struct edit_target *target,
                              const struct file_edits *job, const char *note,
                              struct outcome *outcome, struct error *error)
{
    *job->files = (struct edited_files){0};
    const struct disk_edit edit = {.stage = stage_file_edits, .context = job, .note = note};
    enum status status = edit_disk(library, target, &edit, outcome, error);
    if (status != STATUS_OK)
        DISCARD(job->files->items, job->files->count);
    if (job->files->count == 1)
        TEXT_SET(outcome->file, job->files->items[0].name);
    return status;
}

enum status library_edit_files(struct library *library, const struct edit_target *target,
                               const struct dos_edit *edits, size_t count,
                               struct edited_files *files, struct outcome *outcome,
                               struct error *error)
{
    const struct file_edits job = {.edits = edits, .count = count, .files = files};
    char note[SUMMARY_SIZE] = "";
    if (count == 1 && edits->verb == DOS_SET_AUTO)
        text_format(note, sizeof note, "%s%s", *edits->command ? "set AUTO " : "cleared AUTO",
                    edits->command);
    return edit_files(library, target, &job, note, outcome, error);
}

enum status library_edit(struct library *library, const struct edit_target *target,
                         const struct dos_edit *edit, struct outcome *outcome, struct error *error)
{
    struct edited_files files;
    enum status status = library_edit_files(library, target, edit, 1, &files, outcome, error);
    free(files.items);
    return status;
}

enum status library_copy(struct library *library, const struct edit_target *target,
                         const struct file_copy *copy, struct edited_files *files,
                         struct outcome *outcome, struct error *error)
{
    *files = (struct edited_files){0};
    struct disk_info info;
    struct version source;
    enum status status = library_info(library, copy->disk, &info, error);
    if (status == STATUS_OK)
        status = library_read(library, copy->disk, copy->revision, &source, error);
    if (status != STATUS_OK)
        return status;

    char note[SUMMARY_SIZE];
    bool same_disk = copy->disk == target->disk;
    const char *name = hidden_has(library, copy->disk) ? HIDDEN_DISK : info.name;
    text_format(note, sizeof note, "copied from %.80s%srevision %" PRIu64, same_disk ? "" : name,
                same_disk ? "" : " at ", source.revision);
    const struct dos_edit edit = {
        .verb = DOS_COPY,
        .source = &source.disk,
        .name = copy->name,
        .pattern = copy->pattern,
        .new_name = copy->new_name,
        .replace = copy->replace,
    };
    const struct file_edits job = {&edit, 1, files, &info};
    status = edit_files(library, target, &job, note, outcome, error);
    disk_free(&source.disk);
    return status;
}

static bool has_files(const struct disk *disk, enum hr_system system)
{
    struct directory_scan scan;
    dos_scan(system, disk, &scan);
    return scan.readable;
}

bool library_is_image(struct hr_span file)
{
    struct image image;
    struct error unused;
    if (image_decode(file, &(struct image_hints){.has_files = has_files}, &image, &unused) !=
        STATUS_OK)
        return false;
    bool certain = !image.by_size || has_files(&image.disk, image.system);
    disk_free(&image.disk);
    return certain;
}
