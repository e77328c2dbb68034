#include "tag_table.h"

#include "alloc.h"
#include "selection.h"
#include "text.h"

void tag_table_add(struct db *db, uint64_t disk, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    DB_RUN(db,
           "INSERT OR IGNORE INTO tags (disk, folded, name)"
           " VALUES (?1, ?2, coalesce((SELECT name FROM tags WHERE folded = ?2), ?3))",
           DB_INT(disk), DB_TEXT(folded), DB_TEXT(name));
    if (DB_NUMBER(db, "SELECT sum(length(CAST(name AS BLOB)) + 1) FROM tags WHERE disk = ?",
                  DB_INT(disk)) > TAG_LIST_SIZE)
        db_refuse(db, STATUS_BAD_REQUEST, "a disk's tags may have %d bytes in all", TAG_LIST_SIZE);
}

void tag_table_remove(struct db *db, uint64_t disk, const char *name)
{
    char folded[NAME_SIZE];
    TEXT_SET_FOLDED(folded, name);
    DB_RUN(db, "DELETE FROM tags WHERE disk = ? AND folded = ?", DB_INT(disk), DB_TEXT(folded));
}

struct tag *tag_table_list(struct db *db, const struct disk_filter *filter, size_t *count)
{
    struct selection selection = {0};
    selection_add(&selection,
                  "SELECT t.name, count(*) FROM tags AS t CROSS JOIN disks ON disks.id = t.disk");
    selection_filter(&selection, filter);
    selection_add(&selection, " GROUP BY t.folded ORDER BY t.folded");
    struct tag *tags = NULL;
    *count = 0;
    for (struct row row = selection_run(db, &selection); row_next(&row); ++*count) {
        tags = xgrow(tags, *count, sizeof *tags);
        ROW_TEXT(&row, tags[*count].name);
        tags[*count].disks = row_number(&row);
    }
    return tags;
}

void tag_table_discard(struct db *db, uint64_t disk)
{
    DB_RUN(db, "DELETE FROM tags WHERE disk = ?", DB_INT(disk));
}
