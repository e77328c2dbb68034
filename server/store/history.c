#include "history.h"

#include <inttypes.h>

#include "alloc.h"
#include "delta.h"

enum {
    LARGE_DELTA = 1100,
    KEYFRAME_SPACING = 2, /* times the disk's size */
    KEYFRAME_MIN_BACKLOG = 64 * 1024,
    KEYFRAMES_RECENT = 2,
    KEYFRAMES_THINNED = 4,
};

static uint64_t key_of(const struct revision *revision)
{
    return revision->disk << REVISION_BITS | revision->number;
}

uint32_t history_checksum(const struct revision *revision, struct hr_span delta)
{
    uint8_t fields[4 * sizeof(uint64_t) + sizeof(struct form)];
    struct hr_writer out = hr_writer_at(fields, sizeof fields, 0);
    hr_put_u64(&out, key_of(revision));
    hr_put_u64(&out, (uint64_t)revision->time);
    hr_put_u64(&out, revision->base);
    hr_put_u64(&out, revision->delta.size);
    if (revision->form.container[0]) {
        hr_put_span(&out, hr_span_of_text(revision->form.container));
        hr_put_span(&out, hr_span_of(revision->form.shell, HASH_SIZE));
    }
    return checksum_add(checksum_add(0, hr_written(&out)), delta);
}

struct revision history_keyframe(const struct revision *revision, const struct disk *whole)
{
    struct revision keyframe = *revision;
    keyframe.base = 0;
    keyframe.delta = (struct packed){.bytes = buffer_new()};
    delta_put(&keyframe.delta.bytes, &(struct disk){0}, whole);
    return keyframe;
}

#define COLUMNS "id, time, gap, container, shell, size, delta, checksum"

/* `sql` takes the COLUMNS, and then for a keyframe its serial number, which is never 0. */
static void insert(struct db *db, const char *sql, struct revision *revision, uint64_t serial)
{
    if (serial % KEYFRAMES_THINNED == 0) /* other keyframes are soon dropped */
        pack(&revision->delta);
    struct hr_span delta = hr_written(&revision->delta.bytes);
    const struct form *form = &revision->form;
    bool apart = !serial && delta.size > LARGE_DELTA;
    if (apart)
        DB_RUN(db, "INSERT INTO large_deltas (id, delta) VALUES (?, ?)", DB_INT(key_of(revision)),
               DB_BLOB(delta));
    const struct db_value values[] = {
        DB_INT(key_of(revision)),
        DB_INT(revision->time),
        DB_INT(revision->number - revision->base - 1),
        form->container[0] ? DB_TEXT(form->container) : DB_NULL,
        form->container[0] ? DB_BLOB(hr_span_of(form->shell, HASH_SIZE)) : DB_NULL,
        DB_INT(revision->delta.size),
        apart ? DB_NULL : DB_BLOB(delta),
        DB_INT((int32_t)history_checksum(revision, delta)), /* signed, it takes four bytes */
        DB_INT(serial),
    };
    db_run(db_query(db, sql, values));
}

void history_add(struct db *db, struct revision *revision)
{
    insert(db, "INSERT INTO revisions (" COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?)", revision, 0);
}

static void insert_keyframe(struct db *db, struct revision *revision, uint64_t serial)
{
    insert(db, "INSERT INTO keyframes (" COLUMNS ", serial) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
           revision, serial);
}

void history_add_keyframe(struct db *db, struct revision *revision)
{
    uint64_t last = DB_NUMBER(
        db, "SELECT serial FROM keyframes WHERE " SQL_OF_DISK("?1") " ORDER BY id DESC LIMIT 1",
        DB_INT(revision->disk));
    DB_RUN(db,
           "DELETE FROM keyframes WHERE serial % ?2 != 0 AND id = (SELECT id FROM keyframes"
           " WHERE " SQL_OF_DISK("?1") " ORDER BY id DESC LIMIT 1 OFFSET ?3)",
           DB_INT(revision->disk), DB_INT(KEYFRAMES_THINNED), DB_INT(KEYFRAMES_RECENT - 1));
    insert_keyframe(db, revision, last + 1);
}

bool history_keyframe_is_due(size_t backlog, const struct disk *disk)
{
    return backlog >= KEYFRAME_MIN_BACKLOG && backlog >= KEYFRAME_SPACING * disk_size(disk);
}

void history_merge(struct db *db, struct revision *revision, struct revision *keyframe)
{
    struct db_value last = DB_INT(key_of(revision));
    struct db_value base = DB_INT(revision->disk << REVISION_BITS | revision->base);
    DB_RUN(db, "DELETE FROM revisions WHERE id > ? AND id <= ?", base, last);
    DB_RUN(db, "DELETE FROM large_deltas WHERE id > ? AND id <= ?", base, last);
    history_add(db, revision);

    uint64_t serial =
        DB_NUMBER(db, "SELECT max(serial) FROM keyframes WHERE id > ? AND id <= ?", base, last);
    if (DB_RUN(db, "DELETE FROM keyframes WHERE id > ? AND id <= ?", base, last) && keyframe)
        insert_keyframe(db, keyframe, serial);
}

uint64_t history_newest(struct db *db, uint64_t disk)
{
    return MAX_REVISION &
           DB_NUMBER(db, "SELECT " SQL_NEWEST_KEY("?1") " FROM disks WHERE id = ?1", DB_INT(disk));
}

bool history_kept_run(struct db *db, uint64_t disk, uint64_t *first, uint64_t *last)
{
    struct row row =
        DB_QUERY(db, "SELECT id FROM revisions WHERE " SQL_RANGE("?1", "?2", "?3") " ORDER BY id",
                 DB_INT(disk), DB_INT(*first - 1), DB_INT(*last));
    if (!row_next(&row))
        return false;
    *first = *last = row_number(&row) & MAX_REVISION;
    while (row_next(&row) && (row_number(&row) & MAX_REVISION) == *last + 1)
        ++*last;
    return true;
}

void history_require(struct db *db, uint64_t disk, uint64_t revision)
{
    uint64_t newest = history_newest(db, disk);
    if (newest == 0)
        db_refuse(db, STATUS_NO_DISK, "there is no disk number %" PRIu64, disk);
    else if (revision == 0 || revision > newest)
        db_refuse(db, STATUS_NOT_FOUND, "there is no revision %" PRIu64 ": the newest is %" PRIu64,
                  revision, newest);
    else if (!DB_NUMBER(db, "SELECT 1 FROM revisions WHERE id = " SQL_KEY("?", "?"), DB_INT(disk),
                        DB_INT(revision)))
        db_refuse(db, STATUS_NOT_FOUND, "revision %" PRIu64 " has been pruned", revision);
}
