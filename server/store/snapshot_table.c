#include "snapshot_table.h"

#include "alloc.h"
#include "text.h"

uint64_t snapshot_table_find(struct db *db, uint64_t disk, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    return DB_NUMBER(db, "SELECT revision FROM snapshots WHERE disk = ? AND folded = ?",
                     DB_INT(disk), DB_TEXT(folded));
}

struct snapshot *snapshot_table_list(struct db *db, uint64_t disk, size_t *count)
{
    struct snapshot *snapshots = NULL;
    struct row row = DB_QUERY(db,
                              "SELECT name, revision, created FROM snapshots WHERE disk = ?"
                              " ORDER BY revision DESC, folded",
                              DB_INT(disk));
    for (*count = 0; row_next(&row); ++*count) {
        snapshots = xgrow(snapshots, *count, sizeof *snapshots);
        ROW_TEXT(&row, snapshots[*count].name);
        snapshots[*count].revision = row_number(&row);
        snapshots[*count].created = row_int(&row);
    }
    return snapshots;
}

bool snapshot_table_add(struct db *db, uint64_t disk, const struct snapshot *snapshot)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, snapshot->name);
    return DB_RUN(db,
                  "INSERT OR IGNORE INTO snapshots (disk, folded, name, revision, created)"
                  " VALUES (?, ?, ?, ?, ?)",
                  DB_INT(disk), DB_TEXT(folded), DB_TEXT(snapshot->name),
                  DB_INT(snapshot->revision), DB_INT(snapshot->created));
}

bool snapshot_table_rename(struct db *db, uint64_t disk, const char *name, const char *new_name)
{
    char folded[NAME_SIZE], new_folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    TEXT_SET_FOLDED(new_folded, new_name);
    return DB_RUN(db,
                  "UPDATE OR IGNORE snapshots SET name = ?, folded = ?"
                  " WHERE disk = ? AND folded = ?",
                  DB_TEXT(new_name), DB_TEXT(new_folded), DB_INT(disk), DB_TEXT(folded));
}

bool snapshot_table_drop(struct db *db, uint64_t disk, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    return DB_RUN(db, "DELETE FROM snapshots WHERE disk = ? AND folded = ?", DB_INT(disk),
                  DB_TEXT(folded));
}

void snapshot_table_discard(struct db *db, uint64_t disk)
{
    DB_RUN(db, "DELETE FROM snapshots WHERE disk = ?", DB_INT(disk));
}
