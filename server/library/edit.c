/* Changes that do not come through a handle. Each is like swapping the floppy under its writer. */
#include "edit.h"

#include <inttypes.h>

#include "change.h"
#include "episode_table.h"
#include "handle.h"
#include "opening.h"
#include "text.h"

static enum status require_writable(const struct open_disk *open_disk, struct actor actor,
                                    struct error *error)
{
    enum status status = rights_require(actor, RIGHT_WRITE, &open_disk->info, error);
    return status == STATUS_OK ? open_disk_require_writable(open_disk, error) : status;
}

enum status edit_require_target(const struct open_disk *open_disk, const struct edit_target *target,
                                struct error *error)
{
    const struct disk_info *info = &open_disk->info;
    uint64_t expected = target->if_revision;
    enum status status = require_writable(open_disk, target->actor, error);
    if (status != STATUS_OK || !expected || expected == info->revision)
        return status;
    return FAIL(error, STATUS_STALE,
                "\"%s\" is at revision %" PRIu64 ", not %" PRIu64
                ", and was left as it is: see what has happened to it, and try again",
                info->name, info->revision, expected);
}

static enum status acquire_writable(struct library *library, const struct edit_target *target,
                                    struct open_disk **open_disk, struct outcome *outcome,
                                    struct error *error)
{
    *outcome = (struct outcome){0};
    enum status status = open_disk_acquire(library, target->disk, open_disk, error);
    if (status != STATUS_OK)
        return status;
    status = edit_require_target(*open_disk, target, error);
    if (status != STATUS_OK)
        open_disk_release(*open_disk);
    return status;
}

enum status edit_commit(struct open_disk *open_disk, enum status status,
                        struct staged_version *staged, const struct change_cause *cause,
                        struct outcome *outcome, struct error *error)
{
    library_lock(open_disk->library);
    const struct handle *writer = cause->session ? NULL : handles_writer(open_disk);
    struct user displaced = writer ? handle_user(writer) : (struct user){0};
    library_unlock(open_disk->library);
    if (status == STATUS_OK)
        status = change_commit(open_disk, staged, cause, &outcome->changed, error);
    if (outcome->changed) {
        outcome->disk = open_disk->id;
        outcome->displaced = displaced;
    }
    outcome->revision = open_disk->stable.version.revision;
    staged_free(staged);
    return status;
}

enum status edit_load_between_episodes(struct open_disk *open_disk, struct error *error)
{
    struct library *library = open_disk->library;
    enum status status = open_disk_load(open_disk, error);
    library_lock(library);
    const struct handle *writer = handles_writer(open_disk);
    if (status == STATUS_OK && writer && open_disk->last_author.by_wire &&
        episode_is_by(&open_disk->episode, writer->client->name, writer->client->member) &&
        library_episode_is_open(library, &open_disk->episode, time_now()))
        status = FAIL(error, STATUS_BUSY, "%s is writing to \"%s\": try again in a few seconds",
                      CLIENT_LABEL(writer->client), open_disk->info.name);
    library_unlock(library);
    return status;
}

enum status edit_admit_session(struct open_disk *open_disk, const struct edit_target *target,
                               uint64_t session, struct error *error)
{
    library_lock(open_disk->library);
    const struct handle *writer = handles_writer(open_disk);
    enum status status = require_writable(open_disk, target->actor, error);
    if (status == STATUS_OK && writer &&
        !client_is_instance(writer->client, target->actor.member, session))
        status = FAIL(error, STATUS_BUSY, "\"%s\" is being written by %s", open_disk->info.name,
                      CLIENT_LABEL(writer->client));
    if (status == STATUS_OK)
        status = open_disk_require_unchanged(open_disk, target->actor.member, session,
                                             target->if_revision, error);
    library_unlock(open_disk->library);
    return status == STATUS_OK ? open_disk_load(open_disk, error) : status;
}

enum status edit_disk(struct library *library, const struct edit_target *target,
                      const struct disk_edit *edit, struct outcome *outcome, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = acquire_writable(library, target, &open_disk, outcome, error);
    if (status != STATUS_OK)
        return status;
    struct staged_version staged = {0};
    status = edit_load_between_episodes(open_disk, error);
    if (status == STATUS_OK)
        status = edit->stage(edit->context, &open_disk->stable.version, &staged, error);
    struct change_cause cause = {.kind = EPISODE_EDIT,
                                 .client = target->actor.client,
                                 .member = target->actor.member,
                                 .note = edit->note};
    status = edit_commit(open_disk, status, &staged, &cause, outcome, error);
    open_disk_release(open_disk);
    return status;
}

static enum status go_back(struct open_disk *open_disk, const struct edit_target *target,
                           uint64_t revision, struct outcome *outcome, struct error *error)
{
    struct library *library = open_disk->library;
    uint64_t disk = open_disk->id;
    open_disk_load(open_disk, error); /* if the newest is damaged, going back replaces it */

    struct db *db = store_read(library->store);
    struct staged_version staged = {.version = version_load(db, disk, revision, NULL)};
    outcome->restored = staged.version.revision;
    char note[SUMMARY_SIZE];
    text_format(note, sizeof note, "went back to revision %" PRIu64, outcome->restored);
    struct change_cause cause = {
        .kind = EPISODE_ROLLBACK,
        .client = target->actor.client,
        .member = target->actor.member,
        .note = note,
        .wipe = episode_table_wipe_at(db, disk, outcome->restored),
    };
    enum status status = store_end_read(library->store, db, error);
    status = edit_commit(open_disk, status, &staged, &cause, outcome, error);
    if (status == STATUS_OK && !outcome->changed && open_disk->info.wipe.first && !cause.wipe)
        return library_dismiss_wipe(library, target->actor, disk, 0, error);
    return status;
}

enum status library_rollback(struct library *library, const struct edit_target *target,
                             uint64_t revision, struct outcome *outcome, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = acquire_writable(library, target, &open_disk, outcome, error);
    if (status != STATUS_OK)
        return status;
    status = go_back(open_disk, target, revision, outcome, error);
    open_disk_release(open_disk);
    return status;
}

/* `first` is the first revision to be undone. That of a new disk is nobody's change. */
static enum status require_undo(struct db *db, struct actor actor, const struct disk_info *disk,
                                uint64_t first, struct error *error)
{
    bool all_own = rights_viewer(actor) && first > 1 &&
                   episode_table_all_by(db, disk->id, first, actor.member);
    return rights_require_undo(actor, disk, all_own, error);
}

bool library_may_undo(struct library *library, struct actor actor, const struct disk_info *disk,
                      bool wipe)
{
    enum right right = rights_of(actor, disk);
    if (right != RIGHT_WRITE || (wipe ? !disk->wipe.first : disk->revision == 1))
        return right >= RIGHT_MANAGE;
    struct error unused;
    struct episode episode = {.first = disk->wipe.first};
    struct db *db = store_read(library->store);
    if (!wipe)
        episode_table_at(db, disk->id, disk->revision, &episode);
    bool may = require_undo(db, actor, disk, episode.first, &unused) == STATUS_OK;
    return store_end_read(library->store, db, &unused) == STATUS_OK && may;
}

enum status library_undo(struct library *library, const struct edit_target *target, bool wipe,
                         struct outcome *outcome, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = acquire_writable(library, target, &open_disk, outcome, error);
    if (status != STATUS_OK)
        return status;

    struct db *db = store_read(library->store);
    uint64_t first = wipe ? episode_table_last_wipe(db, target->disk) : open_disk->episode.first;
    status = require_undo(db, target->actor, &open_disk->info, first, error);
    if (status != STATUS_OK)
        db_refuse(db, status, "%s", error->message);
    if (first <= 1)
        db_refuse(db, STATUS_NOT_FOUND, "there is nothing to undo: \"%s\" has never been %s",
                  open_disk->info.name, wipe ? "wiped" : "changed");
    status = store_end_read(library->store, db, error);
    if (status == STATUS_OK)
        status = go_back(open_disk, target, first - 1, outcome, error);
    open_disk_release(open_disk);
    return status;
}
