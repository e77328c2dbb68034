/* Where disks came from, and which are the same. */
#include "alloc.h"
#include "description.h"
#include "disk_list.h"
#include "indexer.h"
#include "origin_table.h"
#include "version.h"

enum status library_origins(struct library *library, uint64_t disk, origin_visitor *visit,
                            void *context, struct error *error)
{
    struct db *db = store_read(library->store);
    history_require(db, disk, history_newest(db, disk));
    origin_table_visit(db, disk, visit, context);
    return store_end_read(library->store, db, error);
}

enum status library_duplicates(struct library *library, const struct disk_filter *filter,
                               uint64_t after, unsigned limit, struct duplicate_group **groups,
                               size_t *count, uint64_t *total, struct error *error)
{
    indexer_catch_up(&library->indexer, 0);
    struct db *db = store_read(library->store);
    *groups = disk_list_duplicates(db, filter, after, limit, count, total);
    enum status status = store_end_read(library->store, db, error);
    if (status == STATUS_OK)
        return status;
    for (size_t i = 0; i < *count; i++)
        free((*groups)[i].disks);
    DISCARD(*groups, *count);
    return status;
}

enum status library_hashes(struct library *library, const struct version *version,
                           uint8_t image[HASH_SIZE], uint8_t sectors[HASH_SIZE],
                           struct error *error)
{
    struct hr_writer file = buffer_new();
    enum status status = library_export(library, version, NULL, false, &file, error);
    hash_of(hr_written(&file), image);
    buffer_free(&file);
    hash_sectors(&version->disk, sectors);
    return status;
}
