/* What can be said of a disk without changing it: its name, its tab, snapshots and the bin. */
#include "episode_table.h"
#include "inner/drives.h"
#include "inner/handle.h"
#include "inner/names.h"
#include "snapshot_table.h"
#include "text.h"

static enum status commit(struct library *library, uint64_t disk, struct error *error)
{
    enum status status = store_commit(library->store, error);
    if (status == STATUS_OK)
        library_announce(library, NEWS_DISK, disk);
    return status;
}

/* Names an acquired medium, and takes it out of the bin if it is there. */
static enum status shelve(struct medium *medium, const char *name, struct error *error)
{
    struct library *library = medium->library;
    enum status status = name_check(name, "disk", error);
    if (status != STATUS_OK)
        return status;
    disk_table_shelve(store_write(library->store), medium->id, name);
    status = commit(library, medium->id, error);
    if (status != STATUS_OK)
        return status;

    library_lock(library);
    if (name != medium->info.name)
        TEXT_SET(medium->info.name, name);
    medium->info.binned = 0;
    library_tell(library, NEWS_DRIVES, 0);
    library_unlock(library);
    return STATUS_OK;
}

enum status library_rename(struct library *library, uint64_t disk, const char *name,
                           struct error *error)
{
    struct medium *medium;
    enum status status = medium_acquire(library, disk, &medium, error);
    if (status != STATUS_OK)
        return status;
    status = medium_require_shelved(medium, error);
    if (status == STATUS_OK)
        status = shelve(medium, name, error);
    medium_release(medium);
    return status;
}

static void move_tab(struct medium *medium, bool on)
{
    library_lock(medium->library);
    medium->info.protected = on;
    struct handle *handle;
    TAILQ_FOREACH (handle, &medium->handles, of_medium)
        handle_raise(handle, HR_EVENT_PROTECT);
    if (!on)
        handles_revoke(medium, handles_writer(medium), "given to an earlier writer");
    library_unlock(medium->library);
}

enum status library_protect(struct library *library, uint64_t disk, bool on, struct error *error)
{
    struct medium *medium;
    enum status status = medium_acquire(library, disk, &medium, error);
    if (status != STATUS_OK)
        return status;
    if (medium->info.protected != on) {
        disk_table_protect(store_write(library->store), disk, on);
        status = commit(library, disk, error);
        if (status == STATUS_OK)
            move_tab(medium, on);
    }
    medium_release(medium);
    return status;
}

enum status library_dismiss_wipe(struct library *library, uint64_t disk, struct error *error)
{
    struct db *db = store_write(library->store);
    history_require(db, disk, history_newest(db, disk));
    episode_table_dismiss_wipe(db, disk);
    disk_table_set_wipe(db, disk, 0);
    return commit(library, disk, error);
}

enum status library_snapshot(struct library *library, uint64_t disk, const char *name,
                             uint64_t revision, struct error *error)
{
    enum status status = name_check(name, "snapshot", error);
    if (status != STATUS_OK)
        return status;
    if (text_is_number(name))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a snapshot's name cannot be a number, which would read as a revision");

    struct db *db = store_write(library->store);
    struct snapshot snapshot = {
        .revision = revision ? revision : history_newest(db, disk),
        .created = time_now(),
    };
    TEXT_SET(snapshot.name, name);
    history_require(db, disk, snapshot.revision);
    if (!snapshot_table_add(db, disk, &snapshot))
        db_refuse(db, STATUS_EXISTS, "the disk already has a snapshot named \"%s\"", name);
    return commit(library, disk, error);
}

enum status library_drop_snapshot(struct library *library, uint64_t disk, const char *name,
                                  struct error *error)
{
    struct db *db = store_write(library->store);
    if (!snapshot_table_drop(db, disk, name))
        db_refuse(db, STATUS_NOT_FOUND, "the disk has no snapshot named \"%s\"", name);
    return commit(library, disk, error);
}

enum status library_delete(struct library *library, uint64_t disk, struct error *error)
{
    struct medium *medium;
    enum status status = medium_acquire(library, disk, &medium, error);
    if (status != STATUS_OK)
        return status;
    int64_t now = time_now();
    status = medium_require_writable(medium, error);
    if (status == STATUS_OK)
        status = drives_bin_disk(library, disk, now, error);
    if (status == STATUS_OK) {
        library_lock(library);
        medium->info.binned = now;
        handles_revoke(medium, NULL, "deleted");
        library_tell(library, NEWS_DISK, disk);
        library_unlock(library);
    }
    medium_release(medium);
    return status;
}

static enum status acquire_binned(struct library *library, uint64_t disk, struct medium **medium,
                                  struct error *error)
{
    enum status status = medium_acquire(library, disk, medium, error);
    if (status != STATUS_OK || (*medium)->info.binned)
        return status;
    status = FAIL(error, STATUS_BAD_REQUEST, "\"%s\" is not in the bin", (*medium)->info.name);
    medium_release(*medium);
    return status;
}

enum status library_restore(struct library *library, uint64_t disk, const char *name,
                            struct error *error)
{
    struct medium *medium;
    enum status status = acquire_binned(library, disk, &medium, error);
    if (status != STATUS_OK)
        return status;
    status = shelve(medium, name ? name : medium->info.name, error);
    medium_release(medium);
    return status;
}

enum status library_purge(struct library *library, uint64_t disk, struct error *error)
{
    struct medium *medium;
    enum status status = acquire_binned(library, disk, &medium, error);
    if (status != STATUS_OK)
        return status;
    struct db *db = store_write(library->store);
    history_discard(db, disk);
    shells_sweep(db, disk);
    episode_table_discard(db, disk);
    snapshot_table_discard(db, disk);
    disk_table_discard(db, disk);
    status = commit(library, disk, error);
    medium_release(medium);
    return status;
}
