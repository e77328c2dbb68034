#include "disk_table.h"

#include "file_index.h"
#include "history.h"
#include "name_index.h"
#include "origin_table.h"
#include "selection.h"
#include "tag_table.h"
#include "text.h"

static void read_info(struct row *row, struct disk_info *info)
{
    ROW_TEXT(row, info->name);
    uint64_t system = row_number(row);
    info->system = system < HR_SYSTEM_COUNT ? (enum hr_system)system : HR_OTHER;
    info->protected = row_int(row);
    info->created = row_int(row);
    info->binned = row_int(row);
    ROW_TEXT(row, info->container);
    info->cylinders = (unsigned)row_int(row);
    info->heads = (unsigned)row_int(row);
    ROW_TEXT(row, info->volume);
    info->files = (long)row_int(row);
    info->free_bytes = (long)row_int(row);
    info->revision = row_number(row) & MAX_REVISION;
    info->changed = row_int(row);
    info->wipe.first = row_number(row);
    info->wipe.lost = (long)row_int(row);
    info->wipe.saved_since = (long)row_int(row);
    info->wipe.time = row_int(row);
    ROW_TEXT(row, info->wipe.client);
    ROW_TEXT(row, info->wipe.member);
}

static void read_ownership(struct row *row, struct disk_info *info)
{
    char access[SHORT_NAME_SIZE];
    ROW_TEXT(row, info->owner);
    ROW_TEXT(row, access);
    access_find(access, &info->access, &(struct error){0});
}

static void read_collection(struct row *row, struct disk_info *info)
{
    ROW_TEXT(row, info->extension);
    info->size = row_number(row);
    info->faults = row_number(row);
    ROW_TEXT(row, info->severity);
    ROW_TEXT(row, info->formats);
    ROW_TEXT(row, info->folder);
    ROW_TEXT(row, info->origin);
    info->origin_count = row_number(row);
    ROW_TEXT(row, info->tags);
    text_copy_lines(info->note, sizeof info->note, row_bytes(row));
}

void disk_table_get(struct db *db, uint64_t id, struct disk_info *info,
                    struct last_author *last_author)
{
    *info = (struct disk_info){.id = id};
    struct row row = DB_QUERY(
        db,
        "SELECT name, system, protected, created, binned, d.container, cylinders, heads, volume,"
        " files, free_bytes, r.id, r.time, d.wipe, wipe_lost, wipe_saved, e.started, e.client,"
        " e.member, extension, d.size, faults, severity, formats, folder,"
        " (SELECT path FROM origins WHERE disk = ?1 AND number = 1),"
        " (SELECT max(number) FROM origins WHERE disk = ?1),"
        " (SELECT group_concat(name) FROM (SELECT name FROM tags WHERE disk = ?1 ORDER BY folded)),"
        " d.note, owner, access,"
        " author_since IS NOT NULL, author, author_since FROM disks AS d"
        " LEFT JOIN episodes AS e ON e.disk = d.id AND e.first = d.wipe"
        " LEFT JOIN revisions AS r ON r.id = " SQL_NEWEST_KEY("?1") " WHERE d.id = ?1",
        DB_INT(id));
    if (!row_next(&row)) {
        db_refuse(db, STATUS_NO_DISK, NO_SUCH_DISK, id);
        return;
    }
    read_info(&row, info);
    read_collection(&row, info);
    read_ownership(&row, info);
    if (last_author) {
        last_author->by_wire = row_int(&row);
        last_author->instance = row_number(&row);
        last_author->since = row_number(&row);
    }
}

uint64_t disk_table_named(struct db *db, const char *viewer, const char *name, bool binned)
{
    if (!text_is_clean(hr_span_of_text(name)))
        return 0;
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    if (binned)
        return DB_NUMBER(db,
                         "SELECT id FROM disks WHERE binned IS NOT NULL AND folded = ?" SQL_SEEN_BY
                         " ORDER BY binned DESC, id DESC LIMIT 1",
                         DB_TEXT(folded), VIEWER_VALUE(viewer));
    return DB_NUMBER(db, "SELECT id FROM disks WHERE binned IS NULL AND folded = ?" SQL_SEEN_BY,
                     DB_TEXT(folded), VIEWER_VALUE(viewer));
}

uint64_t disk_table_with_origin(struct db *db, const char *viewer, const uint8_t hash[HASH_SIZE])
{
    return DB_NUMBER(
        db,
        "SELECT disk FROM (SELECT id AS disk, binned FROM disks WHERE origin = ?" SQL_SEEN_BY ")"
        " ORDER BY binned, " SQL_NUMBER(SQL_NEWEST_KEY("disk")) " > 1, disk LIMIT 1",
        DB_BLOB(hr_span_of(hash, HASH_SIZE)), VIEWER_VALUE(viewer));
}

uint64_t disk_table_after(struct db *db, uint64_t id)
{
    uint64_t next = DB_NUMBER(db, "SELECT min(id) FROM disks WHERE id > ?", DB_INT(id));
    return next > id ? next : 0; /* a damaged table must not send its caller round in circles */
}

uint64_t disk_table_unindexed_after(struct db *db, uint64_t id)
{
    uint64_t next = DB_NUMBER(db, "SELECT min(disk) FROM unindexed WHERE disk > ?", DB_INT(id));
    return next > id ? next : 0;
}

void disk_table_visit_hidden(struct db *db,
                             void (*visit)(void *context, uint64_t disk, const char *owner),
                             void *context)
{
    struct row row =
        db_query(db, "SELECT id, owner FROM disks WHERE access = 'hidden' ORDER BY id", NULL);
    while (row_next(&row)) {
        char owner[NAME_SIZE];
        uint64_t disk = row_number(&row);
        ROW_TEXT(&row, owner);
        visit(context, disk, owner);
    }
}

static void require_free_name(struct db *db, const char *name, uint64_t id)
{
    uint64_t named = disk_table_named(db, NULL, name, false);
    if (named && named != id)
        db_refuse(db, STATUS_EXISTS, "there is already a disk named \"%s\"", name);
}

uint64_t disk_table_add(struct db *db, const struct disk_info *info, const uint8_t *origin)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, info->name);
    uint8_t key[SORT_KEY_SIZE];
    require_free_name(db, info->name, 0);
    return DB_NUMBER(db,
                     "INSERT INTO disks (name, folded, sort_key, system, protected, created, "
                     "origin, owner, access)"
                     " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                     DB_TEXT(info->name), DB_TEXT(folded), DB_BLOB(text_sort_key(info->name, key)),
                     DB_INT(info->system), DB_INT(info->protected), DB_INT(info->created),
                     origin ? DB_BLOB(hr_span_of(origin, HASH_SIZE)) : DB_NULL,
                     DB_TEXT(info->owner), DB_TEXT(access_name(info->access)));
}

#define SQL_CHANGED "coalesce((SELECT time FROM revisions WHERE id = " SQL_NEWEST_KEY("?1") "), 0)"

bool disk_table_describe(struct db *db, const struct disk_info *info)
{
    return DB_RUN(
        db,
        "UPDATE disks SET changed = " SQL_CHANGED ", container = ?, cylinders = ?, heads = ?,"
        " volume = ?, files = ?, free_bytes = ?, wipe_lost = ?, wipe_saved = ?, extension = ?,"
        " size = ?, faults = ?, severity = ?, formats = ?, sectors_hash = nullif(?, zeroblob(32))"
        " WHERE id = ?1",
        DB_INT(info->id), DB_TEXT(info->container), DB_INT(info->cylinders), DB_INT(info->heads),
        DB_TEXT(info->volume), DB_INT(info->files), DB_INT(info->free_bytes),
        DB_INT(info->wipe.lost), DB_INT(info->wipe.saved_since), DB_TEXT(info->extension),
        DB_INT(info->size), DB_INT(info->faults), DB_TEXT(info->severity), DB_TEXT(info->formats),
        DB_BLOB(hr_span_of(info->sectors_hash, HASH_SIZE)));
}

static void index_name(struct db *db, uint64_t id, const char *name)
{
    uint8_t key[SORT_KEY_SIZE];
    DB_RUN(db, "UPDATE disks SET sort_key = ? WHERE id = ?", DB_BLOB(text_sort_key(name, key)),
           DB_INT(id));
    name_index_update(db, id);
}

void disk_table_set_indexed(struct db *db, uint64_t id)
{
    DB_RUN(db, "DELETE FROM unindexed WHERE disk = ?", DB_INT(id));
    if (!DB_RUN(db, "UPDATE disks SET changed = " SQL_CHANGED " WHERE id = ?1", DB_INT(id)))
        return;
    struct disk_info info;
    disk_table_get(db, id, &info, NULL);
    index_name(db, id, info.name);
}

void disk_table_set_note(struct db *db, uint64_t id, const char *note)
{
    DB_RUN(db, "UPDATE disks SET note = ? WHERE id = ?", DB_TEXT(note), DB_INT(id));
}

void disk_table_set_name(struct db *db, uint64_t id, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    require_free_name(db, name, id);
    DB_RUN(db, "UPDATE disks SET name = ?, folded = ?, binned = NULL WHERE id = ?", DB_TEXT(name),
           DB_TEXT(folded), DB_INT(id));
    index_name(db, id, name);
}

void disk_table_bin(struct db *db, uint64_t id, int64_t time)
{
    DB_RUN(db, "UPDATE disks SET binned = ? WHERE id = ?", DB_INT(time), DB_INT(id));
}

void disk_table_protect(struct db *db, uint64_t id, bool on)
{
    DB_RUN(db, "UPDATE disks SET protected = ? WHERE id = ?", DB_INT(on), DB_INT(id));
}

void disk_table_set_ownership(struct db *db, const struct disk_info *info)
{
    DB_RUN(db, "UPDATE disks SET owner = ?, access = ? WHERE id = ?", DB_TEXT(info->owner),
           DB_TEXT(access_name(info->access)), DB_INT(info->id));
}

void disk_table_set_last_author(struct db *db, uint64_t id, const struct last_author *last_author)
{
    DB_RUN(db, "UPDATE disks SET author = ?, author_since = ? WHERE id = ?",
           last_author->by_wire ? DB_INT(last_author->instance) : DB_NULL,
           last_author->by_wire ? DB_INT(last_author->since) : DB_NULL, DB_INT(id));
}

void disk_table_set_wipe(struct db *db, uint64_t id, uint64_t first)
{
    DB_RUN(db, "UPDATE disks SET wipe = nullif(?, 0) WHERE id = ?", DB_INT(first), DB_INT(id));
}

void disk_table_discard(struct db *db, uint64_t id)
{
    name_index_discard(db, id);
    file_index_discard(db, id);
    origin_table_discard(db, id);
    tag_table_discard(db, id);
    DB_RUN(db, "DELETE FROM disks WHERE id = ?", DB_INT(id));
}
