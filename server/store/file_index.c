#include "file_index.h"

#include "selection.h"
#include "text_filter.h"

void file_index_put(struct db *db, uint64_t disk, struct file_list list, struct hr_span filter)
{
    DB_RUN(db, "REPLACE INTO file_lists (disk, names, hashes) VALUES (?, ?, ?)", DB_INT(disk),
           DB_BLOB(list.names), DB_BLOB(list.hashes));
    DB_RUN(db, "REPLACE INTO text_filters (disk, bits) VALUES (?, ?)", DB_INT(disk),
           DB_BLOB(filter));
}

struct file_list file_index_list(struct db *db, uint64_t disk)
{
    struct file_list list = {0};
    struct row row =
        DB_QUERY(db, "SELECT names, hashes FROM file_lists WHERE disk = ?", DB_INT(disk));
    if (row_next(&row)) {
        list.names = row_bytes(&row);
        list.hashes = row_bytes(&row);
    }
    return list;
}

void file_index_discard(struct db *db, uint64_t disk)
{
    DB_RUN(db, "DELETE FROM file_lists WHERE disk = ?", DB_INT(disk));
    DB_RUN(db, "DELETE FROM text_filters WHERE disk = ?", DB_INT(disk));
}

typedef bool row_test(struct hr_span bytes, struct hr_span wanted);

/* `select` gives a disk and the bytes to test, from a table called `f`. */
static uint64_t next_passing(struct db *db, const char *select, const struct disk_filter *filter,
                             uint64_t after, row_test *passes, struct hr_span wanted)
{
    struct selection selection = {0};
    selection_add(&selection, select);
    selection_add(&selection, " AS f CROSS JOIN disks ON disks.id = f.disk");
    selection_filter(&selection, filter);
    selection_bind(&selection, " AND f.disk > ? ORDER BY f.disk", DB_INT(after));
    for (struct row row = selection_run(db, &selection); row_next(&row);) {
        uint64_t disk = row_number(&row);
        if (disk > after && passes(row_bytes(&row), wanted))
            return disk;
    }
    return 0;
}

static bool has_hash(struct hr_span hashes, struct hr_span hash)
{
    for (size_t at = 0; at < hashes.size; at += HASH_SIZE)
        if (hr_span_equal(hr_span_at(hashes, at, HASH_SIZE), hash))
            return true;
    return false;
}

uint64_t file_index_next_with_hash(struct db *db, const struct disk_filter *filter, uint64_t after,
                                   const uint8_t hash[HASH_SIZE])
{
    return next_passing(db, "SELECT disk, hashes FROM file_lists", filter, after, has_hash,
                        hr_span_of(hash, HASH_SIZE));
}

uint64_t file_index_next_with_text(struct db *db, const struct disk_filter *filter, uint64_t after,
                                   struct hr_span text)
{
    return next_passing(db, "SELECT disk, bits FROM text_filters", filter, after,
                        text_filter_may_hold, text);
}
