#include "activity_table.h"

#include <stdio.h>

#include "alloc.h"
#include "text.h"

enum {
    HOUR = 60 * 60 * 1000,
    SQL_SIZE = 2048,
};

static const char *const kinds[] = {
#define X(constant, name) name,
    ACTIVITY_KINDS(X)
#undef X
};

static uint64_t insert(struct db *db, enum activity_kind kind, const struct activity *entry)
{
    bool of_disk = entry->disk && kind != ACTIVITY_REFUSAL;
    return DB_NUMBER(
        db,
        "INSERT INTO activity (time, kind, client, member, disk, disk_name, summary, count, "
        "seen_by)"
        " VALUES (?1, ?2, ?3, ?4, ?5, coalesce((SELECT name FROM disks WHERE id = ?5), ''), ?6, ?7,"
        " ?8) RETURNING id",
        DB_INT(entry->key.time), DB_TEXT(kinds[kind]), DB_TEXT(entry->client),
        DB_TEXT(entry->member), DB_INT(entry->disk), DB_TEXT(entry->summary), DB_INT(entry->count),
        of_disk ? DB_NULL : DB_TEXT(entry->member));
}

uint64_t activity_add(struct db *db, struct actor actor, enum activity_kind kind, uint64_t disk,
                      const char *format, ...)
{
    struct activity entry = {.key.time = time_now(), .disk = disk, .count = 1};
    TEXT_SET(entry.client, actor.client);
    TEXT_SET(entry.member, actor.member);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(entry.summary, sizeof entry.summary, format, arguments);
    va_end(arguments);
    return insert(db, kind, &entry);
}

void activity_set_summary(struct db *db, uint64_t entry, const char *summary)
{
    DB_RUN(db, "UPDATE activity SET summary = ? WHERE id = ?", DB_TEXT(summary), DB_INT(entry));
}

void activity_show_to(struct db *db, uint64_t entry, const char *member)
{
    DB_RUN(db, "UPDATE activity SET seen_by = ? WHERE id = ?", DB_TEXT(member), DB_INT(entry));
}

void activity_outlive(struct db *db, uint64_t disk)
{
    DB_RUN(db,
           "UPDATE activity SET seen_by = (SELECT owner FROM disks WHERE id = ?1 AND access ="
           " 'hidden') WHERE disk = ?1 AND disk != 0 AND seen_by IS NULL",
           DB_INT(disk));
}

#define SQL_REFUSALS_OF(member)                                                               \
    "SELECT id FROM activity INDEXED BY activity_refusals WHERE kind = 'refusal' AND member " \
    "= " member

void activity_add_refusal(struct db *db, const struct activity *refusal)
{
    if (DB_RUN(db,
               "UPDATE activity SET time = ?2, count = count + ?3 WHERE id = (" SQL_REFUSALS_OF(
                   "?1") " AND time > ?2 - ?4 AND client = ?5 AND disk = ?6 AND summary = ?7 ORDER "
                         "BY time DESC)",
               DB_TEXT(refusal->member), DB_INT(refusal->key.time), DB_INT(refusal->count),
               DB_INT(HOUR), DB_TEXT(refusal->client), DB_INT(refusal->disk),
               DB_TEXT(refusal->summary)))
        return;
    insert(db, ACTIVITY_REFUSAL, refusal);
    DB_RUN(db,
           "DELETE FROM activity WHERE id IN (" SQL_REFUSALS_OF(
               "?") " ORDER BY time DESC LIMIT -1 OFFSET ?)",
           DB_TEXT(refusal->member), DB_INT(ACTIVITY_MAX_REFUSALS));
}

/* The list */

#define SQL_OTHER_SOURCE "(1 << 32)"
#define SQL_SEES_DISK "(d.access IS NOT 'hidden' OR d.owner = ?4)"

/*
 * Each half comes in order from an index, and SQLite merges them. A refusal may be about a disk
 * that is hidden from whoever was refused, so only admins are told which it was.
 */
#define SQL_LIST                                                                                 \
    "SELECT started, e.disk, first, first, d.id, d.name, '', '', '', '', 1"                      \
    " FROM episodes AS e CROSS JOIN disks AS d ON d.id = e.disk"                                 \
    " WHERE (started, e.disk, first) < (?1, ?2, ?3) AND (?4 IS NULL OR " SQL_SEES_DISK ") %s"    \
    " UNION ALL SELECT time, " SQL_OTHER_SOURCE ", a.id, 0,"                                     \
    " iif(kind = 'refusal' AND ?4 IS NOT NULL, 0, d.id),"                                        \
    " iif(kind = 'refusal' AND ?4 IS NOT NULL, '', disk_name),"                                  \
    " kind, client, member, summary, count"                                                      \
    " FROM activity AS a LEFT JOIN disks AS d ON d.id = a.disk"                                  \
    " WHERE time <= ?1 AND (time, " SQL_OTHER_SOURCE ", a.id) < (?1, ?2, ?3) AND (?4 IS NULL OR" \
    " iif(seen_by IS NULL, " SQL_SEES_DISK ", seen_by = ?4)) %s"                                 \
    " AND NOT (?8 AND member != '' AND kind IN ('owner', 'access', 'evict', 'refusal'))"         \
    " ORDER BY 1 DESC, 2 DESC, 3 DESC LIMIT ?7"

static void read_entry(struct row *row, struct activity *entry)
{
    entry->key.time = row_int(row);
    entry->key.source = row_number(row);
    entry->key.number = row_number(row);
    entry->first = row_number(row);
    entry->disk = row_number(row);
    ROW_TEXT(row, entry->disk_name);
    ROW_TEXT(row, entry->kind);
    ROW_TEXT(row, entry->client);
    ROW_TEXT(row, entry->member);
    ROW_TEXT(row, entry->summary);
    entry->count = row_number(row);
}

struct activity *activity_list(struct db *db, const struct activity_query *query, size_t *count)
{
    /* `!=` lets SQLite use a partial index, and `+` keeps it from the less selective one. */
    char only[NAME_SIZE], sql[SQL_SIZE];
    text_format(only, sizeof only, "%s%s",
                !query->member ? ""
                : query->disk  ? " AND +member = ?5"
                               : " AND member = ?5 AND member != ''",
                query->disk ? " AND disk = ?6 AND disk != 0" : "");
    snprintf(sql, sizeof sql, SQL_LIST, only, only);
    const struct activity_key *after = &query->after;
    const struct db_value values[] = {
        DB_INT(after->number ? after->time : INT64_MAX),
        DB_INT(after->source),
        DB_INT(after->number),
        query->viewer ? DB_TEXT(query->viewer) : DB_NULL,
        DB_TEXT(query->member),
        DB_INT(query->disk),
        DB_INT(query->limit),
        DB_INT(query->without_members),
    };
    struct activity *entries = xcalloc(query->limit, sizeof *entries);
    struct row row = db_query_built(db, sql, values);
    for (*count = 0; row_next(&row); ++*count)
        read_entry(&row, &entries[*count]);
    return entries;
}
