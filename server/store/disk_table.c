#include "disk_table.h"

#include <inttypes.h>

#include "alloc.h"
#include "history.h"
#include "text.h"

enum {
    TRIGRAM = 3
};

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
}

void disk_table_get(struct db *db, uint64_t id, struct disk_info *info,
                    struct last_author *last_author)
{
    *info = (struct disk_info){.id = id};
    struct row row = DB_QUERY(
        db,
        "SELECT name, system, protected, created, binned, d.container, cylinders, heads, volume,"
        " files, free_bytes, r.id, r.time, d.wipe, wipe_lost, wipe_saved, e.started, e.client,"
        " author_since IS NOT NULL, author, author_since FROM disks AS d"
        " LEFT JOIN episodes AS e ON e.disk = d.id AND e.first = d.wipe"
        " LEFT JOIN revisions AS r ON r.id = " SQL_NEWEST_KEY("?1") " WHERE d.id = ?1",
        DB_INT(id));
    if (!row_next(&row)) {
        db_refuse(db, STATUS_NO_DISK, "there is no disk number %" PRIu64, id);
        return;
    }
    read_info(&row, info);
    if (last_author) {
        last_author->by_wire = row_int(&row);
        last_author->instance = row_number(&row);
        last_author->since = row_number(&row);
    }
}

uint64_t disk_table_named(struct db *db, const char *name, bool binned)
{
    if (!text_is_clean(hr_span_of_text(name)))
        return 0;
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    if (binned)
        return DB_NUMBER(db,
                         "SELECT id FROM disks WHERE binned IS NOT NULL AND folded = ?"
                         " ORDER BY binned DESC, id DESC LIMIT 1",
                         DB_TEXT(folded));
    return DB_NUMBER(db, "SELECT id FROM disks WHERE binned IS NULL AND folded = ?",
                     DB_TEXT(folded));
}

uint64_t disk_table_with_origin(struct db *db, const uint8_t hash[HASH_SIZE])
{
    return DB_NUMBER(db, "SELECT id FROM disks WHERE origin = ? ORDER BY binned LIMIT 1",
                     DB_BLOB(hr_span_of(hash, HASH_SIZE)));
}

uint64_t disk_table_after(struct db *db, uint64_t id)
{
    uint64_t next = DB_NUMBER(db, "SELECT min(id) FROM disks WHERE id > ?", DB_INT(id));
    return next > id ? next : 0; /* a damaged table must not send its caller round in circles */
}

static struct db_value system_of(const struct disk_query *query)
{
    return query->has_system ? DB_INT(query->system) : DB_NULL;
}

static struct row select_page(struct db *db, const struct disk_query *query, const char *after)
{
    if (query->binned)
        return DB_QUERY(db,
                        "SELECT id FROM disks WHERE binned IS NOT NULL"
                        " AND system = coalesce(?1, system) AND (?2 = 0 OR (binned, id) <"
                        " (SELECT binned, id FROM disks WHERE id = ?2))"
                        " ORDER BY binned DESC, id DESC LIMIT ?3",
                        system_of(query), DB_INT(query->after_id), DB_INT(query->limit));
    if (query->wiped)
        return DB_QUERY(db,
                        "SELECT id FROM disks INDEXED BY disks_wiped"
                        " WHERE binned IS NULL AND wipe IS NOT NULL"
                        " AND system = coalesce(?, system) AND folded > ? ORDER BY folded LIMIT ?",
                        system_of(query), DB_TEXT(after), DB_INT(query->limit));
    if (query->has_system)
        return DB_QUERY(db,
                        "SELECT id FROM disks WHERE binned IS NULL AND system = ? AND folded > ?"
                        " ORDER BY folded LIMIT ?",
                        system_of(query), DB_TEXT(after), DB_INT(query->limit));
    return DB_QUERY(db,
                    "SELECT id FROM disks WHERE binned IS NULL AND folded > ?"
                    " ORDER BY folded LIMIT ?",
                    DB_TEXT(after), DB_INT(query->limit));
}

struct disk_info *disk_table_page(struct db *db, const struct disk_query *query, size_t *count)
{
    char after[NAME_SIZE];
    TEXT_SET_FOLDED(after, query->after);
    struct disk_info *disks = NULL;
    *count = 0;
    for (struct row row = select_page(db, query, after); row_next(&row); ++*count) {
        disks = xgrow(disks, *count, sizeof *disks);
        disk_table_get(db, row_number(&row), &disks[*count], NULL);
    }
    return disks;
}

#define SELECT_WORDS(condition)                                                             \
    "SELECT words.rowid, words.files FROM words CROSS JOIN disks ON disks.id = words.rowid" \
    " WHERE " condition " AND words.rowid > ?2 AND system = coalesce(?3, system)"           \
    " AND (binned IS NOT NULL) = ?4 ORDER BY words.rowid LIMIT ?5"

void disk_table_search(struct db *db, const char *text, const struct disk_query *query,
                       disk_table_visitor *visit, void *context)
{
    size_t length = 0;
    for (struct hr_reader in = hr_reader_at(hr_span_of_text(text), 0); hr_left(&in); length++)
        text_get(&in);

    /* The quotes make the text one phrase, whatever it holds. */
    static const char indexed[] = SELECT_WORDS("words MATCH printf('\"%w\"', ?1)");
    static const char scanning[] = SELECT_WORDS("(instr(words.name, ?1) OR instr(contents, ?1))");
    const struct db_value values[] = {DB_TEXT(text), DB_INT(query->after_id), system_of(query),
                                      DB_INT(query->binned), DB_INT(query->limit)};
    struct row row = db_query(db, length >= TRIGRAM ? indexed : scanning, values);
    while (row_next(&row)) {
        uint64_t id = row_number(&row);
        visit(context, id, row_bytes(&row));
    }
}

static void require_free_name(struct db *db, const char *name, uint64_t id)
{
    uint64_t owner = disk_table_named(db, name, false);
    if (owner && owner != id)
        db_refuse(db, STATUS_EXISTS, "there is already a disk named \"%s\"", name);
}

uint64_t disk_table_add(struct db *db, const struct disk_info *info, const uint8_t *origin)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, info->name);
    require_free_name(db, info->name, 0);
    return DB_NUMBER(db,
                     "INSERT INTO disks (name, folded, system, protected, created, origin)"
                     " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                     DB_TEXT(info->name), DB_TEXT(folded), DB_INT(info->system),
                     DB_INT(info->protected), DB_INT(info->created),
                     origin ? DB_BLOB(hr_span_of(origin, HASH_SIZE)) : DB_NULL);
}

static void index_words(struct db *db, const struct disk_info *info, struct hr_span files)
{
    struct hr_writer contents = buffer_new();
    hr_put_span(&contents, files);
    hr_put_span(&contents, hr_span_of_text(info->volume));
    hr_put_u8(&contents, '\0');
    text_fold((char *)contents.data);
    DB_RUN(db,
           "REPLACE INTO words (rowid, name, contents, files) SELECT id, folded, ?2, ?3 FROM disks"
           " WHERE id = ?1 AND NOT EXISTS"
           " (SELECT 1 FROM words WHERE rowid = ?1 AND contents = ?2 AND files = ?3)",
           DB_INT(info->id), DB_TEXT((char *)contents.data), DB_BLOB(files));
    buffer_free(&contents);
}

void disk_table_describe(struct db *db, const struct disk_info *info, struct hr_span files)
{
    DB_RUN(db,
           "UPDATE disks SET container = ?, cylinders = ?, heads = ?, volume = ?, files = ?,"
           " free_bytes = ?, wipe_lost = ?, wipe_saved = ? WHERE id = ?",
           DB_TEXT(info->container), DB_INT(info->cylinders), DB_INT(info->heads),
           DB_TEXT(info->volume), DB_INT(info->files), DB_INT(info->free_bytes),
           DB_INT(info->wipe.lost), DB_INT(info->wipe.saved_since), DB_INT(info->id));
    index_words(db, info, files);
}

void disk_table_set_name(struct db *db, uint64_t id, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    require_free_name(db, name, id);
    DB_RUN(db, "UPDATE disks SET name = ?, folded = ?, binned = NULL WHERE id = ?", DB_TEXT(name),
           DB_TEXT(folded), DB_INT(id));
    DB_RUN(db, "UPDATE words SET name = ? WHERE rowid = ?", DB_TEXT(folded), DB_INT(id));
}

void disk_table_bin(struct db *db, uint64_t id, int64_t time)
{
    DB_RUN(db, "UPDATE disks SET binned = ? WHERE id = ?", DB_INT(time), DB_INT(id));
}

void disk_table_protect(struct db *db, uint64_t id, bool on)
{
    DB_RUN(db, "UPDATE disks SET protected = ? WHERE id = ?", DB_INT(on), DB_INT(id));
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
    DB_RUN(db, "DELETE FROM words WHERE rowid = ?", DB_INT(id));
    DB_RUN(db, "DELETE FROM disks WHERE id = ?", DB_INT(id));
}
