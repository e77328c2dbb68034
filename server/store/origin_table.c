#include "origin_table.h"

#include "name_index.h"
#include "text.h"

bool origin_table_has(struct db *db, uint64_t disk, const char *path)
{
    return DB_NUMBER(db, "SELECT 1 FROM origins WHERE disk = ? AND path = ?", DB_INT(disk),
                     DB_TEXT(path));
}

void origin_table_add(struct db *db, uint64_t disk, const char *path, int64_t time)
{
    uint64_t number =
        1 + DB_NUMBER(db, "SELECT max(number) FROM origins WHERE disk = ?", DB_INT(disk));
    DB_RUN(db, "INSERT INTO origins (disk, number, path, imported) VALUES (?, ?, ?, ?)",
           DB_INT(disk), DB_INT(number), DB_TEXT(path), DB_INT(time));
    name_index_add_origin(db, disk, number, path);
}

void origin_table_visit(struct db *db, uint64_t disk, origin_visitor *visit, void *context)
{
    struct row row = DB_QUERY(
        db, "SELECT path, imported FROM origins WHERE disk = ? ORDER BY number", DB_INT(disk));
    while (row_next(&row)) {
        char path[CLEAN_PATH_SIZE];
        ROW_TEXT(&row, path);
        visit(context, path, row_int(&row));
    }
}

void origin_table_discard(struct db *db, uint64_t disk)
{
    DB_RUN(db, "DELETE FROM origins WHERE disk = ?", DB_INT(disk));
}
