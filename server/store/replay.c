#include "replay.h"

#include <inttypes.h>
#include <string.h>

#include "alloc.h"
#include "delta.h"
#include "text.h"

#define SELECT_RANGE(table, delta)                                                          \
    "SELECT id, time, gap, container, shell, size, " delta ", checksum FROM " table " AS r" \
    " WHERE " SQL_RANGE("?1", "?2", "?3") " ORDER BY id"

struct row replay_revisions(struct db *db, uint64_t disk, uint64_t after, uint64_t last)
{
    return DB_QUERY(
        db,
        SELECT_RANGE("revisions",
                     "coalesce(delta, (SELECT delta FROM large_deltas WHERE id = r.id))"),
        DB_INT(disk), DB_INT(after), DB_INT(last));
}

struct row replay_keyframes(struct db *db, uint64_t disk, uint64_t after, uint64_t last)
{
    return DB_QUERY(db, SELECT_RANGE("keyframes", "delta"), DB_INT(disk), DB_INT(after),
                    DB_INT(last));
}

/* False if the row fails its checksum. */
static bool read_row(struct row *row, struct revision *revision, struct hr_span *delta)
{
    revision->number = row_number(row) & MAX_REVISION;
    revision->time = row_int(row);
    revision->base = revision->number - row_number(row) - 1;
    ROW_TEXT(row, revision->form.container);
    struct hr_span shell = row_bytes(row);
    if (shell.size == HASH_SIZE)
        memcpy(revision->form.shell, shell.data, HASH_SIZE);
    revision->delta.size = (size_t)row_number(row);
    *delta = row_bytes(row);
    return (uint32_t)row_int(row) == history_checksum(revision, *delta);
}

static bool apply(struct replay *replay, const struct revision *revision, struct hr_span delta)
{
    struct hr_writer plain = buffer_new();
    bool whole = !revision->delta.size || unpack(delta, revision->delta.size, &plain);
    if (revision->delta.size)
        delta = hr_written(&plain);
    whole = whole && delta_apply(&replay->disk, delta);
    buffer_free(&plain);

    replay->backlog = revision->base ? replay->backlog + delta.size : 0;
    if (revision->form.container[0])
        replay->form = revision->form;
    return whole;
}

bool replay_next(struct replay *replay, struct row *rows)
{
    if (!row_next(rows))
        return false;
    struct revision revision = {.disk = replay->id};
    struct hr_span delta;
    bool sound = read_row(rows, &revision, &delta);
    if (sound && revision.base == 0) {
        disk_free(&replay->disk);
        replay->revision = replay->damaged = 0;
    }
    if (!replay->damaged &&
        (!sound || revision.base != replay->revision || !apply(replay, &revision, delta)))
        replay->damaged = revision.number ? revision.number : 1;
    replay->revision = revision.number;
    replay->time = revision.time;
    return true;
}

/* The last sound keyframe up to `revision`, or the empty disk. */
static struct replay nearest_keyframe(struct db *db, uint64_t disk, uint64_t revision)
{
    struct row keys = DB_QUERY(
        db, "SELECT id FROM keyframes WHERE " SQL_RANGE("?1", "0", "?2") " ORDER BY id DESC",
        DB_INT(disk), DB_INT(revision));
    while (row_next(&keys)) {
        uint64_t number = row_number(&keys) & MAX_REVISION;
        struct replay replay = {.id = disk};
        struct row keyframe = replay_keyframes(db, disk, number - 1, number);
        if (replay_next(&replay, &keyframe) && !replay.damaged && replay.revision <= revision)
            return replay;
        disk_free(&replay.disk);
    }
    return (struct replay){.id = disk};
}

struct replay replay_load(struct db *db, uint64_t disk, uint64_t revision)
{
    history_require(db, disk, revision);
    struct replay replay = nearest_keyframe(db, disk, revision);
    struct row rows = replay_revisions(db, disk, replay.revision, revision);
    while (replay_next(&replay, &rows))
        continue;
    if (replay.damaged || replay.revision != revision)
        db_refuse(db, STATUS_IO_ERROR,
                  "revision %" PRIu64 " of this disk is damaged in the database: roll back to "
                  "before it, or restore a backup",
                  replay.damaged ? replay.damaged : revision);
    if (!db_ok(db))
        disk_free(&replay.disk);
    return replay;
}
