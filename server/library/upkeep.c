/* Backup, verify and prune. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "activity_table.h"
#include "alloc.h"
#include "live_backup.h"
#include "open_disk.h"
#include "prune.h"
#include "text.h"
#include "verify.h"

enum {
    DAY = 24 * 60 * 60 * 1000
};

enum status library_temporary_file(struct library *library, int *descriptor, struct error *error)
{
    return store_temporary_file(library->store, descriptor, error);
}

enum status library_verify(struct library *library, struct verify_report *report,
                           struct error *error)
{
    *report = (struct verify_report){0};
    struct db *db = store_read(library->store);
    verify_database(db, report);
    enum status status = store_end_read(library->store, db, error);

    /* A view for each disk, since the log cannot be recycled while an old one is open. */
    for (uint64_t disk = 0; status == STATUS_OK;) {
        db = store_read(library->store);
        disk = disk_table_after(db, disk);
        if (disk)
            verify_disk(db, disk, report);
        status = store_end_read(library->store, db, error);
        if (!disk)
            break;
    }
    if (store_is_interrupted(library->store)) { /* so what it could not read is no flaw */
        DISCARD(report->flaws, report->flaw_count);
        return FAIL(error, STATUS_IO_ERROR, "the server is stopping");
    }
    return report->flaw_count ? STATUS_OK : status;
}

static enum status require_sound(struct library *library, struct error *error)
{
    struct verify_report report;
    enum status status = library_verify(library, &report, error);
    if (status == STATUS_OK && report.flaw_count) {
        const struct flaw *first = report.flaws;
        char revision[sizeof ", revision 18446744073709551615"] = "";
        if (first->revision)
            snprintf(revision, sizeof revision, ", revision %" PRIu64, first->revision);
        status =
            FAIL(error, STATUS_IO_ERROR,
                 "the library is damaged, so keep your older backups: verify lists the flaws, "
                 "and force copies it as it is. The first: %s%s%s%s",
                 first->name, revision, *first->name || *revision ? ": " : "", first->what.message);
    }
    free(report.flaws);
    return status;
}

enum status library_backup(struct library *library, bool force, struct live_backup **backup,
                           struct backup_summary *summary, struct error *error)
{
    enum status status = force ? STATUS_OK : require_sound(library, error);
    if (status != STATUS_OK)
        return status;
    library_store_notes(library);
    return live_backup_open(library->store, backup, summary, error);
}

enum status library_backup_read(struct live_backup *backup, size_t size, struct hr_writer *out,
                                struct error *error)
{
    return live_backup_read(backup, size, out, error);
}

void library_backup_close(struct live_backup *backup)
{
    live_backup_close(backup);
}

uint64_t library_record_backup_start(struct library *library, struct actor actor)
{
    uint64_t entry = 0;
    library_record(library, actor, ACTIVITY_BACKUP, "began a backup, and has not finished it",
                   &entry, &(struct error){0});
    return entry;
}

void library_record_backup(struct library *library, struct actor actor, uint64_t entry,
                           const struct backup_summary *summary)
{
    char text[ACTIVITY_SUMMARY_SIZE];
    text_format(text, sizeof text, "made a backup (%s) with the SHA-256 %s", BACKUP_COUNTS(summary),
                summary->sha256);
    library_record(library, actor, ACTIVITY_BACKUP, text, &entry, &(struct error){0});

    struct db *db = store_read(library->store);
    db_checkpoint(db, CHECKPOINT_NOW); /* which the backup has held off */
    store_end_read(library->store, db, NULL);
}

/* A rollback that is under way may be about to use a shell again, so this waits its turn. */
static enum status sweep_shells(struct library *library, uint64_t disk, struct error *error)
{
    struct open_disk *open_disk;
    enum status status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;
    shells_sweep(store_write(library->store), disk);
    status = store_commit(library->store, error);
    open_disk_release(open_disk);
    return status;
}

static enum status prune_one(struct library *library, uint64_t disk, struct pruning *pruning,
                             struct error *error)
{
    struct disk_info info;
    enum status status = library_info(library, disk, &info, error);
    if (status != STATUS_OK)
        return status;
    uint64_t before = pruning->removed;
    int64_t cutoff = time_now() - (int64_t)pruning->days * DAY;
    status = prune_disk(library->store, disk, cutoff, pruning->dry_run, &pruning->removed, error);
    pruning->disks += pruning->removed > before;
    if (status == STATUS_OK && pruning->removed > before && !pruning->dry_run)
        status = sweep_shells(library, disk, error);
    if (status != STATUS_OK)
        return FAIL(error, status, "cannot prune \"%s\": %s", info.name, error->message);
    return STATUS_OK;
}

/* Moves on to the next disk, or to 0 after the last. */
static enum status next_disk(struct library *library, uint64_t *disk, struct error *error)
{
    struct db *db = store_read(library->store);
    *disk = disk_table_after(db, *disk);
    return store_end_read(library->store, db, error);
}

/* A disk that is damaged, or purged meanwhile, does not keep the others from being pruned. */
static enum status prune_all(struct library *library, struct pruning *pruning, struct error *error)
{
    enum status status, outcome = STATUS_OK;
    for (uint64_t disk = 0; (status = next_disk(library, &disk, error)) == STATUS_OK && disk;) {
        struct error failure;
        status = prune_one(library, disk, pruning, &failure);
        if (outcome == STATUS_OK && status != STATUS_OK && status != STATUS_NO_DISK) {
            outcome = status;
            *error = failure;
        }
    }
    return status == STATUS_OK ? outcome : status;
}

static enum status prune(struct library *library, struct pruning *pruning, struct error *error)
{
    return pruning->disk ? prune_one(library, pruning->disk, pruning, error)
                         : prune_all(library, pruning, error);
}

/* It takes many transactions, so its entry comes first, and gets the counts at the end. */
static enum status prune_recorded(struct library *library, struct actor actor,
                                  struct pruning *pruning, struct error *error)
{
    struct db *db = store_write(library->store);
    if (pruning->disk)
        disk_table_get(db, pruning->disk, &(struct disk_info){0}, NULL);
    uint64_t entry = activity_add(db, actor, ACTIVITY_PRUNE, pruning->disk,
                                  "began to remove revisions older than %u days", pruning->days);
    enum status status = store_commit(library->store, error);
    if (status != STATUS_OK)
        return status;
    status = prune(library, pruning, error);

    char summary[SUMMARY_SIZE];
    text_format(summary, sizeof summary, "removed %" PRIu64 " revision%s older than %u days",
                pruning->removed, text_plural(pruning->removed), pruning->days);
    if (!pruning->disk)
        text_append(summary, sizeof summary, " ", "from %" PRIu64 " disk%s", pruning->disks,
                    text_plural(pruning->disks));
    activity_set_summary(store_write(library->store), entry, summary);
    store_commit(library->store, &(struct error){0}); /* what the entry said first stays true */
    library_notify(library, pruning->disk ? LIBRARY_EVENT_DISK : LIBRARY_EVENT_ACTIVITY,
                   pruning->disk);
    return status;
}

enum status library_prune(struct library *library, struct actor actor, struct pruning *pruning,
                          struct error *error)
{
    pruning->disks = pruning->removed = 0;
    if (pruning->days < PRUNE_MIN_DAYS)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "prune keeps at least %d days, from which clients recover unsent writes",
                    PRUNE_MIN_DAYS);
    store_borrow_reserve(library->store);
    enum status status = pruning->dry_run ? prune(library, pruning, error)
                                          : prune_recorded(library, actor, pruning, error);
    store_return_reserve(library->store);
    return status;
}
