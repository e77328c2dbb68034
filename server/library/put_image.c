/* An image file becomes a disk's next revision, or else a new disk. */
#include "alloc.h"
#include "change.h"
#include "create.h"
#include "edit.h"
#include "hidden.h"
#include "keeps.h"
#include "text.h"

static size_t count_sectors(const struct disk *disk)
{
    size_t count = 0;
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < disk->heads; head++) {
            const struct track *track = disk_track(disk, cylinder, head);
            for (unsigned i = 0; i < track->count; i++)
                count += hr_data_size(track->sectors[i].id) > 0;
        }
    }
    return count;
}

static enum status stage(struct library *library, const struct image_put *put,
                         const struct version *base, struct staged_version *staged,
                         struct error *error)
{
    enum status status = stage_image(library, base, NULL, put->file, staged, error);
    if (status != STATUS_OK || !put->keep_sectors)
        return status;
    size_t before = count_sectors(&base->disk), after = count_sectors(&staged->version.disk);
    if (after < before)
        return FAIL(error, STATUS_LOSSY, "it has lost sectors: the image has %zu, and the disk %zu",
                    after, before);
    return STATUS_OK;
}

static enum status admit(struct open_disk *open_disk, const struct image_put *put,
                         struct error *error)
{
    if (put->session)
        return edit_admit_session(open_disk, &put->target, *put->session, error);
    enum status status = edit_require_target(open_disk, &put->target, error);
    return status == STATUS_OK ? edit_load_between_episodes(open_disk, error) : status;
}

static enum status put_revision(struct open_disk *open_disk, const struct image_put *put,
                                struct outcome *outcome, struct error *error)
{
    struct staged_version staged;
    struct change_cause cause = {.kind = EPISODE_WRITE,
                                 .client = put->target.actor.client,
                                 .member = put->target.actor.member,
                                 .session = put->session};
    enum status status = stage(open_disk->library, put, &open_disk->stable.version, &staged, error);
    return edit_commit(open_disk, status, &staged, &cause, outcome, error);
}

/* A session that has lost the reply asks again, and must get the same disk. */
static struct keep keep_of(const struct image_put *put)
{
    struct keep keep = {.connection = (uint64_t)time_now()};
    struct hr_writer request = buffer_new();
    hr_put_u64(&request, *put->session);
    hr_put_u64(&request, put->target.disk);
    hr_put_span(&request, put->file);
    hr_put_span(&request, hr_span_of_text(put->target.actor.member));
    hash_of(hr_written(&request), keep.hash);
    buffer_free(&request);
    return keep;
}

/* An image is a whole disk, so if its revision was pruned or lost, the newest will do as a base. */
static enum status read_base(struct library *library, const struct image_put *put,
                             struct version *base, struct error *error)
{
    if (library_read(library, put->target.disk, put->target.if_revision, base, error) == STATUS_OK)
        return STATUS_OK;
    return library_read(library, put->target.disk, 0, base, error);
}

static enum status fork_from_base(struct library *library, const struct image_put *put,
                                  const struct new_disk *new_disk, struct disk_info *info,
                                  struct error *error)
{
    struct version base;
    enum status status = read_base(library, put, &base, error);
    if (status != STATUS_OK)
        return status;
    struct staged_version staged;
    status = stage(library, put, &base, &staged, error);
    if (status == STATUS_OK)
        status = create_copy(library, new_disk, &staged.version, &staged.shell, "changed from",
                             new_disk->name, info, error);
    staged_free(&staged);
    disk_free(&base.disk);
    return status;
}

/* `source` is the name of the disk, or NULL if that is gone. */
static enum status put_fork(struct library *library, const struct image_put *put,
                            const char *source, struct put_outcome *outcome, struct error *error)
{
    struct keep keep = put->session ? keep_of(put) : (struct keep){0};
    struct new_disk new_disk = {.actor = put->target.actor,
                                .hidden = hidden_has(library, put->target.disk),
                                .name = source ? source : put->name,
                                .adapt_name = true,
                                .keep = put->session ? &keep : NULL};
    struct image_hints hints = {.has_system = put->has_system, .system = put->system};
    enum status status = source ? fork_from_base(library, put, &new_disk, &outcome->fork, error)
                                : library_import(library, &new_disk, put->file, &hints, false,
                                                 &outcome->fork, error);
    outcome->change = (struct outcome){.revision = outcome->fork.revision, .changed = true};
    return status == STATUS_KNOWN ? STATUS_OK : status;
}

/* NULL for a status that is no conflict. */
static const char *explain_conflict(enum status status)
{
    switch (status) {
    case STATUS_STALE:
        return "it was changed or taken elsewhere";
    case STATUS_BUSY:
        return "it has another writer now";
    case STATUS_NO_DISK:
        return "it was deleted";
    case STATUS_DENIED:
        return "it is read-only for this member";
    case STATUS_WRITE_PROTECTED:
        return "it is write-protected";
    default:
        return NULL;
    }
}

enum status library_put_image(struct library *library, const struct image_put *put,
                              struct put_outcome *outcome, struct error *error)
{
    *outcome = (struct put_outcome){0};
    struct open_disk *open_disk;
    char name[NAME_SIZE] = "";
    enum status status = open_disk_acquire(library, put->target.disk, &open_disk, error);
    if (status == STATUS_OK) {
        /* Once a backup is restored, a disk of another system may come to have the number. */
        bool same = !put->has_system || put->system == open_disk->info.system;
        status = rights_require(put->target.actor, RIGHT_READ, &open_disk->info, error);
        TEXT_SET(name, status == STATUS_OK && same ? open_disk->info.name : "");
        if (*name)
            status = admit(open_disk, put, error);
        else if (status == STATUS_OK)
            status = FAIL(error, STATUS_NO_DISK, "that disk is of another system");
        if (status == STATUS_OK && put->fork == FORK_ALWAYS)
            status = STATUS_STALE;
        if (status == STATUS_OK)
            status = put_revision(open_disk, put, &outcome->change, error);
        open_disk_release(open_disk);
    }
    if (put->fork == FORK_NEVER || !explain_conflict(status) || (!*name && !put->name))
        return status;
    outcome->reason = explain_conflict(status);
    return put_fork(library, put, *name ? name : NULL, outcome, error);
}
