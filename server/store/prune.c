#include "prune.h"

#include "alloc.h"
#include "delta.h"
#include "replay.h"

enum {
    MAX_RUN = 1024 /* revisions in one transaction, which holds up every writer */
};

/* The revisions between `base` and `last` go. */
struct revision_run {
    uint64_t disk, base, last;
    uint64_t count;
    bool cut_short; /* `last` is not one to keep, and goes with the next run */
};

/* The revision before the first that is not older than the cut-off, or else the newest. */
static uint64_t last_old_revision(struct db *db, uint64_t disk, int64_t cutoff)
{
    uint64_t recent = DB_NUMBER(
        db,
        "SELECT id FROM revisions WHERE " SQL_OF_DISK("?1") " AND time >= ?2 ORDER BY id LIMIT 1",
        DB_INT(disk), DB_INT(cutoff));
    return recent ? (recent & MAX_REVISION) - 1 : history_newest(db, disk);
}

static uint64_t next_to_keep(struct db *db, uint64_t disk, uint64_t after, uint64_t last_old)
{
    return DB_NUMBER(
        db,
        "SELECT min(?3,"
        " coalesce((SELECT min(first) - 1 FROM episodes WHERE disk = ?1 AND first > ?2 + 1), ?3),"
        " coalesce((SELECT min(revision) FROM snapshots WHERE disk = ?1 AND revision > ?2), ?3))",
        DB_INT(disk), DB_INT(after), DB_INT(last_old));
}

/* Fills in the run that follows `base`. */
static void plan(struct db *db, struct revision_run *run, uint64_t last_old, int64_t limit)
{
    uint64_t kept = next_to_keep(db, run->disk, run->base, last_old);
    struct row row = DB_QUERY(db,
                              "SELECT max(id), count(*) FROM (SELECT id FROM revisions"
                              " WHERE " SQL_RANGE("?1", "?2", "?3") " ORDER BY id LIMIT ?4)",
                              DB_INT(run->disk), DB_INT(run->base), DB_INT(kept), DB_INT(limit));
    uint64_t last = row_next(&row) ? row_number(&row) & MAX_REVISION : 0;
    uint64_t rows = last ? row_number(&row) : 0;
    run->cut_short = (int64_t)rows == limit && last < kept;
    run->last = run->cut_short ? last : kept;
    run->count = rows && last == run->last ? rows - 1 : 0;
}

/* What takes a run's place. Making it takes far longer than storing it. */
struct replacement {
    struct revision revision;
    struct revision keyframe; /* zeroed unless the run has one */
};

static struct replacement make_replacement(struct db *db, const struct revision_run *run)
{
    struct replay from = replay_load(db, run->disk, run->base);
    struct replay to = replay_load(db, run->disk, run->last);
    yield_processor();
    struct replacement made = {
        .revision = {run->disk, run->last, run->base, to.time, to.form,
                     .delta.bytes = buffer_new()},
    };
    delta_put(&made.revision.delta.bytes, &from.disk, &to.disk);
    pack(&made.revision.delta);
    yield_processor();
    if (DB_NUMBER(db, "SELECT 1 FROM keyframes WHERE " SQL_RANGE("?1", "?2", "?3"),
                  DB_INT(run->disk), DB_INT(run->base), DB_INT(run->last))) {
        made.keyframe = history_keyframe(&made.revision, &to.disk);
        pack(&made.keyframe.delta);
    }
    disk_free(&from.disk);
    disk_free(&to.disk);
    return made;
}

/* If there is a new snapshot in the run by now, the next step plans it again. */
static void replace(struct db *db, struct revision_run *run, struct replacement *replacement)
{
    history_require(db, run->disk, run->base);
    if (next_to_keep(db, run->disk, run->base, run->last) == run->last)
        history_merge(db, &replacement->revision,
                      replacement->keyframe.number ? &replacement->keyframe : NULL);
    else
        *run = (struct revision_run){run->disk, run->base, .cut_short = true};
}

static enum status step(struct store *store, struct revision_run *run, uint64_t last_old,
                        bool dry_run, struct error *error)
{
    struct db *db = store_read(store);
    plan(db, run, last_old, dry_run ? INT64_MAX : MAX_RUN);
    if (dry_run || run->count == 0)
        return store_end_read(store, db, error);

    struct replacement replacement = make_replacement(db, run);
    enum status status = store_end_read(store, db, error);
    if (status == STATUS_OK) {
        replace(store_write(store), run, &replacement);
        status = store_commit(store, error);
    }
    buffer_free(&replacement.revision.delta.bytes);
    buffer_free(&replacement.keyframe.delta.bytes);
    return status;
}

enum status prune_disk(struct store *store, uint64_t disk, int64_t cutoff, bool dry_run,
                       uint64_t *removed, struct error *error)
{
    struct db *db = store_read(store);
    uint64_t last_old = last_old_revision(db, disk, cutoff);
    enum status status = store_end_read(store, db, error);

    for (struct revision_run run = {.disk = disk, .base = 1};
         status == STATUS_OK && run.base < last_old;) {
        status = step(store, &run, last_old, dry_run, error);
        if (status == STATUS_OK)
            *removed += run.count;
        if (!run.cut_short)
            run.base = run.last;
    }
    return status;
}
