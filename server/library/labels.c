/* What can be said of a disk without changing it: its name, protection, snapshots and the bin. */
#include <inttypes.h>
#include <string.h>

#include "activity_table.h"
#include "drives.h"
#include "episode_table.h"
#include "handle.h"
#include "names.h"
#include "purge.h"
#include "snapshot_table.h"
#include "text.h"

static enum status commit(struct library *library, uint64_t disk, struct error *error)
{
    enum status status = store_commit(library->store, error);
    if (status == STATUS_OK)
        library_notify(library, LIBRARY_EVENT_DISK, disk);
    return status;
}

/* Names an acquired open disk, and takes it out of the bin if it is there. */
static enum status set_name(struct open_disk *open_disk, struct actor actor, const char *name,
                            struct error *error)
{
    struct library *library = open_disk->library;
    enum status status = name_check(name, "disk", error);
    if (status != STATUS_OK)
        return status;
    const struct disk_info *old = &open_disk->info;
    struct db *db = store_write(library->store);
    disk_table_set_name(db, old->id, name);
    if (old->binned)
        activity_add(db, actor, ACTIVITY_RESTORE, old->id, "taken out of the bin");
    if (strcmp(old->name, name) != 0)
        activity_add(db, actor, ACTIVITY_RENAME, old->id, "renamed from \"%s\"", old->name);
    status = commit(library, open_disk->id, error);
    if (status != STATUS_OK)
        return status;

    library_lock(library);
    if (name != open_disk->info.name)
        TEXT_SET(open_disk->info.name, name);
    open_disk->info.binned = 0;
    library_notify_locked(library, LIBRARY_EVENT_DRIVES, 0);
    library_unlock(library);
    return STATUS_OK;
}

enum status library_rename(struct library *library, struct actor actor, uint64_t disk,
                           const char *name, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    status = open_disk_require_unbinned(open_disk, error);
    if (status == STATUS_OK)
        status = set_name(open_disk, actor, name, error);
    open_disk_release(open_disk);
    return status;
}

static void set_protected(struct open_disk *open_disk, bool on)
{
    library_lock(open_disk->library);
    open_disk->info.protected = on;
    struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        handle_raise(handle, HR_EVENT_PROTECT);
    if (!on)
        handles_revoke(open_disk, handles_writer(open_disk), "given to an earlier writer");
    library_unlock(open_disk->library);
}

enum status library_protect(struct library *library, struct actor actor, uint64_t disk, bool on,
                            struct error *error)
{
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    if (open_disk->info.protected != on) {
        store_borrow_reserve(library->store); /* a protected disk cannot be deleted to make room */
        struct db *db = store_write(library->store);
        disk_table_protect(db, disk, on);
        activity_add(db, actor, on ? ACTIVITY_PROTECT : ACTIVITY_UNPROTECT, disk, "%s",
                     on ? "write-protected" : "made writable");
        status = commit(library, disk, error);
        store_return_reserve(library->store);
        if (status == STATUS_OK)
            set_protected(open_disk, on);
    }
    open_disk_release(open_disk);
    return status;
}

enum status library_dismiss_wipe(struct library *library, struct actor actor, uint64_t disk,
                                 uint64_t if_wipe, struct error *error)
{
    struct db *db = store_write(library->store);
    struct disk_info info;
    disk_table_get(db, disk, &info, NULL);
    if (if_wipe && info.wipe.first && info.wipe.first != if_wipe)
        db_refuse(db, STATUS_STALE, "\"%s\" has been wiped another time: look again", info.name);
    if (info.wipe.first)
        activity_add(db, actor, ACTIVITY_DISMISS, disk, "dismissed the wipe from revision %" PRIu64,
                     info.wipe.first);
    episode_table_dismiss_wipe(db, disk);
    disk_table_set_wipe(db, disk, 0);
    return commit(library, disk, error);
}

static enum status check_snapshot_name(const char *name, struct error *error)
{
    enum status status = name_check(name, "snapshot", error);
    if (status == STATUS_OK && text_is_number(name))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a snapshot's name cannot be a number, which would read as a revision");
    return status;
}

#define SNAPSHOT_EXISTS "the disk already has a snapshot named \"%s\""

enum status library_snapshot(struct library *library, struct actor actor, uint64_t disk,
                             const char *name, uint64_t revision, struct error *error)
{
    enum status status = check_snapshot_name(name, error);
    if (status != STATUS_OK)
        return status;

    struct db *db = store_write(library->store);
    struct snapshot snapshot = {
        .revision = revision ? revision : history_newest(db, disk),
        .created = time_now(),
    };
    TEXT_SET(snapshot.name, name);
    history_require(db, disk, snapshot.revision);
    if (!snapshot_table_add(db, disk, &snapshot))
        db_refuse(db, STATUS_EXISTS, SNAPSHOT_EXISTS, name);
    activity_add(db, actor, ACTIVITY_SNAPSHOT, disk,
                 "made the snapshot \"%s\" of revision %" PRIu64, name, snapshot.revision);
    return commit(library, disk, error);
}

enum status library_rename_snapshot(struct library *library, struct actor actor, uint64_t disk,
                                    const char *name, const char *new_name, struct error *error)
{
    enum status status = check_snapshot_name(new_name, error);
    if (status != STATUS_OK)
        return status;

    struct db *db = store_write(library->store);
    if (!snapshot_table_find(db, disk, name))
        db_refuse(db, STATUS_NOT_FOUND, "the disk has no snapshot named \"%s\"", name);
    if (!snapshot_table_rename(db, disk, name, new_name))
        db_refuse(db, STATUS_EXISTS, SNAPSHOT_EXISTS, new_name);
    activity_add(db, actor, ACTIVITY_SNAPSHOT, disk, "renamed the snapshot \"%s\" to \"%s\"", name,
                 new_name);
    return commit(library, disk, error);
}

enum status library_drop_snapshot(struct library *library, struct actor actor, uint64_t disk,
                                  const char *name, struct error *error)
{
    struct db *db = store_write(library->store);
    if (!snapshot_table_drop(db, disk, name))
        db_refuse(db, STATUS_NOT_FOUND, "the disk has no snapshot named \"%s\"", name);
    activity_add(db, actor, ACTIVITY_SNAPSHOT, disk, "dropped the snapshot \"%s\"", name);
    return commit(library, disk, error);
}

enum status library_delete(struct library *library, struct actor actor, uint64_t disk,
                           struct error *error)
{
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    int64_t now = time_now();
    status = open_disk_require_writable(open_disk, error);
    store_borrow_reserve(library->store);
    if (status == STATUS_OK)
        status = drives_bin_disk(library, actor, disk, now, error);
    store_return_reserve(library->store);
    if (status == STATUS_OK) {
        library_lock(library);
        open_disk->info.binned = now;
        handles_revoke(open_disk, NULL, "deleted");
        library_notify_locked(library, LIBRARY_EVENT_DISK, disk);
        library_unlock(library);
    }
    open_disk_release(open_disk);
    return status;
}

static enum status acquire_binned(struct library *library, uint64_t disk,
                                  struct open_disk **open_disk, struct error *error)
{
    enum status status = open_disk_acquire(library, disk, open_disk, error);
    if (status != STATUS_OK || (*open_disk)->info.binned)
        return status;
    status = FAIL(error, STATUS_BAD_REQUEST, "\"%s\" is not in the bin", (*open_disk)->info.name);
    open_disk_release(*open_disk);
    return status;
}

enum status library_restore(struct library *library, struct actor actor, uint64_t disk,
                            const char *name, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = acquire_binned(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    status = set_name(open_disk, actor, name ? name : open_disk->info.name, error);
    open_disk_release(open_disk);
    return status;
}

enum status library_purge(struct library *library, struct actor actor, uint64_t disk,
                          struct error *error)
{
    struct open_disk *open_disk;
    enum status status = acquire_binned(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    store_borrow_reserve(library->store);
    struct db *db = store_write(library->store);
    activity_add(db, actor, ACTIVITY_PURGE, disk,
                 "discarded with its history, at revision %" PRIu64, open_disk->info.revision);
    activity_outlive(db, disk);
    purge_begin(db, disk);
    status = commit(library, disk, error);
    open_disk_release(open_disk);
    if (status == STATUS_OK)
        purge_finish(library->store);
    store_return_reserve(library->store);
    return status;
}
