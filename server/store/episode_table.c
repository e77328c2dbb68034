#include "episode_table.h"

#include "history.h"
#include "text.h"

/* The last revision of the episode called `e`. */
#define SQL_LAST                                                                     \
    "coalesce((SELECT min(first) - 1 FROM episodes WHERE disk = e.disk AND first > " \
    "e.first)," SQL_NUMBER(SQL_NEWEST_KEY("e.disk")) ")"

bool episode_table_at(struct db *db, uint64_t disk, uint64_t revision, struct episode *episode)
{
    struct row row =
        DB_QUERY(db,
                 "SELECT first, " SQL_LAST ", kind, client, member, started, summary, described"
                 " FROM episodes AS e WHERE disk = ? AND first <= ?"
                 " ORDER BY first DESC LIMIT 1",
                 DB_INT(disk), DB_INT(revision));
    *episode = (struct episode){0};
    if (!row_next(&row))
        return false;
    char kind[NAME_SIZE];
    episode->first = row_number(&row);
    episode->last = row_number(&row);
    ROW_TEXT(&row, kind);
    episode->kind = episode_kind_named(kind);
    ROW_TEXT(&row, episode->client);
    ROW_TEXT(&row, episode->member);
    episode->started = row_int(&row);
    ROW_TEXT(&row, episode->summary);
    episode->described = row_int(&row);
    episode->ended =
        (int64_t)DB_NUMBER(db, "SELECT time FROM revisions WHERE id = " SQL_KEY("?", "?"),
                           DB_INT(disk), DB_INT(episode->last));
    return true;
}

uint64_t episode_table_last_wipe(struct db *db, uint64_t disk)
{
    return DB_NUMBER(db,
                     "SELECT max(first) FROM episodes INDEXED BY episodes_wipes"
                     " WHERE disk = ? AND kind = 'wipe'",
                     DB_INT(disk));
}

uint64_t episode_table_wipe_at(struct db *db, uint64_t disk, uint64_t revision)
{
    return DB_NUMBER(
        db, "SELECT wipe FROM episodes WHERE disk = ? AND first <= ? ORDER BY first DESC LIMIT 1",
        DB_INT(disk), DB_INT(revision));
}

bool episode_table_all_by(struct db *db, uint64_t disk, uint64_t first, const char *member)
{
    return !DB_NUMBER(db, "SELECT 1 FROM episodes WHERE disk = ? AND first >= ? AND member != ?",
                      DB_INT(disk), DB_INT(first), DB_TEXT(member));
}

bool episode_table_next_undescribed(struct db *db, uint64_t *disk, uint64_t *first)
{
    struct row row = DB_QUERY(db,
                              "SELECT disk, first FROM episodes INDEXED BY episodes_undescribed"
                              " WHERE described = 0 AND (disk, first) > (?, ?)"
                              " ORDER BY disk, first LIMIT 1",
                              DB_INT(*disk), DB_INT(*first));
    if (!row_next(&row))
        return false;
    *disk = row_number(&row);
    *first = row_number(&row);
    return true;
}

void episode_table_note(struct db *db, uint64_t disk, uint64_t first, char note[SUMMARY_SIZE])
{
    struct row row = DB_QUERY(db, "SELECT note FROM episodes WHERE disk = ? AND first = ?",
                              DB_INT(disk), DB_INT(first));
    text_copy(note, SUMMARY_SIZE, row_next(&row) ? row_bytes(&row) : hr_span_of_text(""));
}

void episode_table_add(struct db *db, uint64_t disk, const struct episode *episode)
{
    DB_RUN(db,
           "INSERT INTO episodes (disk, first, kind, client, started, note, summary, described,"
           " member, wipe)"
           " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, ?7, ?8, (SELECT wipe FROM disks WHERE id = ?1))",
           DB_INT(disk), DB_INT(episode->first), DB_TEXT(episode_kind_name(episode->kind)),
           DB_TEXT(episode->client), DB_INT(episode->started), DB_TEXT(episode->summary),
           DB_INT(episode->described), DB_TEXT(episode->member));
}

void episode_table_outdate(struct db *db, uint64_t disk, uint64_t first)
{
    DB_RUN(db, "UPDATE episodes SET described = 0 WHERE disk = ? AND first = ? AND described",
           DB_INT(disk), DB_INT(first));
}

void episode_table_cut(struct db *db, uint64_t disk, uint64_t first)
{
    DB_RUN(db, "DELETE FROM episodes WHERE disk = ? AND first >= ?", DB_INT(disk), DB_INT(first));
    uint64_t shortened =
        DB_NUMBER(db, "SELECT max(first) FROM episodes WHERE disk = ? AND first > 1", DB_INT(disk));
    episode_table_outdate(db, disk, shortened);
}

void episode_table_describe(struct db *db, uint64_t disk, const struct episode *episode)
{
    DB_RUN(db,
           "UPDATE episodes AS e SET summary = ?, described = (? = " SQL_LAST ")"
           " WHERE disk = ? AND first = ?",
           DB_TEXT(episode->summary), DB_INT(episode->last), DB_INT(disk), DB_INT(episode->first));
}

void episode_table_dismiss_wipe(struct db *db, uint64_t disk)
{
    DB_RUN(db,
           "UPDATE episodes SET wipe = NULL"
           " WHERE disk = ?1 AND wipe = (SELECT wipe FROM disks WHERE id = ?1)",
           DB_INT(disk));
}

void episode_table_discard(struct db *db, uint64_t disk)
{
    DB_RUN(db, "DELETE FROM episodes WHERE disk = ?", DB_INT(disk));
}
