/* Backup, verify and prune. */
#include <unistd.h>

#include "disk_table.h"
#include "inner/core.h"
#include "prune.h"
#include "verify.h"

enum {
    DAY = 24 * 60 * 60 * 1000
};

enum status library_backup(struct library *library, int *descriptor, uint64_t *size,
                           struct error *error)
{
    enum status status = store_backup(library->store, descriptor, error);
    if (status == STATUS_OK) {
        *size = (uint64_t)lseek(*descriptor, 0, SEEK_END);
        lseek(*descriptor, 0, SEEK_SET);
    }
    return status;
}

enum status library_temporary_file(struct library *library, int *descriptor, struct error *error)
{
    return store_temporary_file(library->store, descriptor, error);
}

enum status library_verify(struct library *library, struct verdict *verdict, struct error *error)
{
    *verdict = (struct verdict){0};
    struct db *db = store_read(library->store);
    verify_database(db, verdict);
    enum status status = store_end_read(library->store, db, error);

    /* A view for each disk, since the log cannot be recycled while an old one is open. */
    for (uint64_t disk = 0; status == STATUS_OK;) {
        db = store_read(library->store);
        disk = disk_table_after(db, disk);
        if (disk)
            verify_disk(db, disk, verdict);
        status = store_end_read(library->store, db, error);
        if (!disk)
            break;
    }
    return verdict->flaw_count ? STATUS_OK : status;
}

static enum status prune_one(struct library *library, uint64_t disk, struct pruning *pruning,
                             struct error *error)
{
    uint64_t before = pruning->removed;
    int64_t cutoff = time_now() - (int64_t)pruning->days * DAY;
    enum status status =
        prune_disk(library->store, disk, cutoff, pruning->dry_run, &pruning->removed, error);
    pruning->disks += pruning->removed > before;
    return status;
}

enum status library_prune(struct library *library, struct pruning *pruning, struct error *error)
{
    pruning->disks = pruning->removed = 0;
    if (pruning->days < PRUNE_MIN_DAYS)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "prune keeps at least %d days, from which clients recover unsent writes",
                    PRUNE_MIN_DAYS);
    if (pruning->disk) {
        enum status status = library_info(library, pruning->disk, NULL, error);
        return status == STATUS_OK ? prune_one(library, pruning->disk, pruning, error) : status;
    }
    for (uint64_t disk = 0;;) {
        struct db *db = store_read(library->store);
        disk = disk_table_after(db, disk);
        enum status status = store_end_read(library->store, db, error);
        if (status == STATUS_OK && disk)
            status = prune_one(library, disk, pruning, error);
        if (status != STATUS_OK || !disk)
            return status;
    }
}
