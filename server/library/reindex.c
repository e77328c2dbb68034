#include "reindex.h"

#include "alloc.h"
#include "description.h"
#include "disk_table.h"
#include "version.h"

enum {
    BATCH = 16 /* disks to a commit */
};

struct disk_batch {
    size_t count;
    uint64_t disks[BATCH];
    struct description descriptions[BATCH]; /* zeroed where the disk cannot be read */
};

static void describe(struct db *db, uint64_t disk, struct description *description)
{
    struct disk_info stored;
    disk_table_get(db, disk, &stored, NULL);
    struct version version = version_load(db, disk, 0, NULL);
    if (db_ok(db)) {
        *description = description_of_stored(db, &version);
        description->info.wipe = stored.wipe;
    } else if (!db->broken) {
        db_finish(db, NULL); /* a disk whose history is damaged is still found by its name */
    }
    disk_free(&version.disk);
}

static void store_batch(struct store *store, const struct disk_batch *batch)
{
    struct error error;
    for (size_t i = 0; i < batch->count;) {
        struct db *db = store_write(store);
        do {
            description_store(db, &batch->descriptions[i]);
            disk_table_set_indexed(db, batch->disks[i]);
        } while (++i < batch->count && !store_has_waiting(store));
        store_commit(store, &error);
    }
}

static uint64_t first_after(struct store *store, uint64_t after)
{
    struct db *db = store_read(store);
    uint64_t first = disk_table_unindexed_after(db, after);
    store_end_read(store, db, NULL);
    return first;
}

/* Gives the last disk that it took, or 0. */
static uint64_t reindex(struct indexer *indexer, uint64_t after, uint64_t last)
{
    struct store *store = indexer->library->store;
    uint64_t disk = first_after(store, after);
    if (!disk || disk > last)
        return 0;

    struct disk_batch *batch = xcalloc(1, sizeof *batch);
    pthread_mutex_lock(&indexer->describing);
    struct db *db = store_read(store);
    for (uint64_t next = after; batch->count < BATCH; batch->count++) {
        next = disk_table_unindexed_after(db, next);
        if (!next || next > last)
            break;
        disk = batch->disks[batch->count] = next;
        describe(db, next, &batch->descriptions[batch->count]);
    }
    if (store_end_read(store, db, NULL) == STATUS_OK)
        store_batch(store, batch);
    pthread_mutex_unlock(&indexer->describing);

    for (size_t i = 0; i < batch->count; i++)
        description_free(&batch->descriptions[i]);
    free(batch);
    return disk;
}

bool reindex_some(struct indexer *indexer, uint64_t *disk)
{
    *disk = reindex(indexer, *disk, UINT64_MAX);
    return *disk != 0;
}

void reindex_one(struct indexer *indexer, uint64_t disk)
{
    reindex(indexer, disk - 1, disk);
}
