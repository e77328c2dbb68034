#include "drive_table.h"

#include "alloc.h"
#include "text.h"

enum {
    MAX_DRIVES = 4096
};

bool drive_table_get(struct db *db, const char *client, unsigned unit, uint64_t *disk)
{
    struct row row = DB_QUERY(db, "SELECT disk FROM drives WHERE client = ? AND unit = ?",
                              DB_TEXT(client), DB_INT(unit));
    bool known = row_next(&row);
    *disk = known ? row_number(&row) : 0;
    return known;
}

struct drive *drive_table_list(struct db *db, uint64_t disk, size_t *count)
{
    struct drive *drives = NULL;
    struct row row = DB_QUERY(db,
                              "SELECT client, unit, disk, name, evicted = disk FROM drives"
                              " LEFT JOIN disks ON disks.id = disk WHERE ?1 IN (0, disk)"
                              " ORDER BY client, unit",
                              DB_INT(disk));
    for (*count = 0; row_next(&row); ++*count) {
        drives = xgrow(drives, *count, sizeof *drives);
        ROW_TEXT(&row, drives[*count].client);
        drives[*count].unit = (uint8_t)row_int(&row);
        drives[*count].disk = row_number(&row);
        ROW_TEXT(&row, drives[*count].disk_name);
        drives[*count].evicted = row_int(&row);
    }
    return drives;
}

void drive_table_add(struct db *db, const char *client, unsigned unit)
{
    if (DB_RUN(db, "INSERT OR IGNORE INTO drives (client, unit) VALUES (?, ?)", DB_TEXT(client),
               DB_INT(unit)) &&
        DB_NUMBER(db, "SELECT count(*) > ? FROM drives", DB_INT(MAX_DRIVES)))
        db_refuse(db, STATUS_TOO_LARGE, "the server knows %d drives, which is its limit",
                  MAX_DRIVES);
}

void drive_table_insert(struct db *db, const char *client, unsigned unit, uint64_t disk)
{
    DB_RUN(db,
           "UPDATE drives SET disk = nullif(?, 0), evicted = NULL WHERE client = ? AND unit = ?",
           DB_INT(disk), DB_TEXT(client), DB_INT(unit));
}

void drive_table_evict(struct db *db, const char *client, const char *member, unsigned unit,
                       uint64_t disk)
{
    DB_RUN(db,
           "UPDATE drives SET evicted = ?1, evicted_member = ?4"
           " WHERE client = ?2 AND (unit = ?3 OR disk = ?1)",
           DB_INT(disk), DB_TEXT(client), DB_INT(unit), DB_TEXT(member));
}

uint64_t drive_table_evicted(struct db *db, const char *client, const char *member, unsigned unit)
{
    return DB_NUMBER(db,
                     "SELECT evicted FROM drives WHERE client = ? AND unit = ?"
                     " AND evicted_member IN ('', coalesce(?, evicted_member))",
                     DB_TEXT(client), DB_INT(unit), member ? DB_TEXT(member) : DB_NULL);
}

void drive_table_eject_everywhere(struct db *db, uint64_t disk)
{
    DB_RUN(db, "UPDATE drives SET disk = NULL WHERE disk = ?", DB_INT(disk));
}

void drive_table_forget(struct db *db, const char *client, unsigned unit)
{
    DB_RUN(db, "DELETE FROM drives WHERE client = ? AND unit = ?", DB_TEXT(client), DB_INT(unit));
}
