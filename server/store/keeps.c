#include "keeps.h"

#include "history.h"
#include "selection.h"

void keeps_add(struct db *db, uint64_t disk, const struct keep *keep)
{
    DB_RUN(db, "UPDATE disks SET keep_hash = ?2, keep_connection = ?3 WHERE id = ?1", DB_INT(disk),
           DB_BLOB(hr_span_of(keep->hash, HASH_SIZE)), DB_INT(keep->connection));
}

uint64_t keeps_find(struct db *db, const char *viewer, const struct keep *keep)
{
    uint64_t disk = DB_NUMBER(db,
                              "SELECT max(id) FROM disks WHERE keep_hash = ? AND"
                              " keep_connection != ? AND binned IS NULL" SQL_SEEN_BY,
                              DB_BLOB(hr_span_of(keep->hash, HASH_SIZE)), DB_INT(keep->connection),
                              VIEWER_VALUE(viewer));
    return disk && history_newest(db, disk) == 1 ? disk : 0;
}
