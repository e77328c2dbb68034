#include "purge.h"

#include "disk_table.h"
#include "episode_table.h"
#include "history.h"
#include "shells.h"
#include "snapshot_table.h"

/* What one transaction removes: about a megabyte. */
enum {
    SMALL_ROWS = 2048,
    LARGE_ROWS = 8,
};

#define REMOVE_FROM(table)                                     \
    "DELETE FROM " table " WHERE id IN (SELECT id FROM " table \
    " WHERE " SQL_OF_DISK("?1") " LIMIT ?2)"
#define HAS_ROWS_IN(table) "EXISTS (SELECT 1 FROM " table " WHERE " SQL_OF_DISK("?1") ")"

static void step(struct db *db, uint64_t disk)
{
    DB_RUN(db, REMOVE_FROM("revisions"), DB_INT(disk), DB_INT(SMALL_ROWS));
    DB_RUN(db, REMOVE_FROM("large_deltas"), DB_INT(disk), DB_INT(LARGE_ROWS));
    DB_RUN(db, REMOVE_FROM("keyframes"), DB_INT(disk), DB_INT(LARGE_ROWS));
    if (DB_NUMBER(db,
                  "SELECT " HAS_ROWS_IN("revisions") " OR " HAS_ROWS_IN(
                      "large_deltas") " OR " HAS_ROWS_IN("keyframes"),
                  DB_INT(disk)))
        return;
    shells_sweep(db, disk);
    episode_table_discard(db, disk);
    snapshot_table_discard(db, disk);
    DB_RUN(db, "DELETE FROM purges WHERE disk = ?", DB_INT(disk));
}

void purge_begin(struct db *db, uint64_t disk)
{
    disk_table_discard(db, disk);
    DB_RUN(db, "INSERT INTO purges VALUES (?)", DB_INT(disk));
    step(db, disk);
}

static uint64_t next_disk(struct store *store)
{
    struct db *db = store_read(store);
    uint64_t disk = db_number(db_query(db, "SELECT disk FROM purges LIMIT 1", NULL));
    store_end_read(store, db, NULL);
    return disk;
}

void purge_finish(struct store *store)
{
    struct error unused; /* the store's health has it */
    enum status status = STATUS_OK;
    for (uint64_t disk; status == STATUS_OK && (disk = next_disk(store));) {
        step(store_write(store), disk);
        status = store_commit(store, &unused);
    }
}
