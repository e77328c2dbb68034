#include "indexer.h"

#include <time.h>

#include "alloc.h"
#include "description.h"
#include "episode_table.h"
#include "open_disk.h"
#include "purge.h"
#include "reindex.h"
#include "summary.h"

enum {
    REST_SECONDS = 1,
    BATCH = 64, /* episodes that may share one sync */
};

static void count_wipe(struct db *db, const struct version *now, struct description *description)
{
    struct disk_info stored;
    struct episode wipe;
    disk_table_get(db, now->id, &stored, NULL);
    if (!stored.wipe.first || !episode_table_at(db, now->id, stored.wipe.first, &wipe))
        return;
    struct version before = version_load(db, now->id, wipe.first - 1, NULL);
    struct version wiped = version_load(db, now->id, wipe.last, NULL);
    if (db_ok(db) && summary_of_wipe(&before, &wiped, now, &description->info.wipe))
        description->wipe_repaired = true;
    disk_free(&before.disk);
    disk_free(&wiped.disk);
}

/* True if the episode is the disk's last, so that there is a `description`. */
static bool summarise(struct db *db, uint64_t disk, struct episode *episode,
                      struct description *description)
{
    episode_table_note(db, disk, episode->first, episode->summary);
    bool is_last = episode->last == history_newest(db, disk);
    struct version after = version_load(db, disk, episode->last, NULL);
    if (!db_ok(db))
        return false;

    struct version before = version_load(db, disk, episode->first - 1, NULL);
    if (db_ok(db))
        summary_of_episode(&before, &after, episode);
    else if (!db->broken)
        db_finish(db, NULL); /* a rollback past damaged history still has its note */
    disk_free(&before.disk);
    if (is_last) {
        *description = description_of_stored(db, &after);
        count_wipe(db, &after, description);
    }
    disk_free(&after.disk);
    return is_last;
}

/* An episode on its way to being described. */
struct pending_episode {
    uint64_t disk;
    struct episode episode;
    bool needed, is_last;
    struct description description;
};

static void prepare(struct store *store, struct pending_episode *entry)
{
    struct episode fresh;
    struct db *db = store_read(store);
    bool found = episode_table_at(db, entry->disk, entry->episode.first, &fresh);
    bool needed = found && !fresh.described;
    entry->is_last = needed && summarise(db, entry->disk, &fresh, &entry->description);
    if (store_end_read(store, db, NULL) == STATUS_OK && found) {
        entry->episode = fresh;
        entry->needed = needed;
    }
}

static void save(struct library *library, struct db *db, const struct pending_episode *entry)
{
    library_lock(library);
    struct open_disk *open_disk = open_disk_find(library, entry->disk);
    if (open_disk)
        open_disk->undescribed = 0;
    library_unlock(library);

    const struct description *description = &entry->description;
    episode_table_describe(db, entry->disk, &entry->episode);
    if (entry->is_last)
        description_store(db, description);
    if (description->wipe_repaired && entry->episode.last == history_newest(db, entry->disk))
        disk_table_set_wipe(db, entry->disk, 0);
}

static void describe_together(struct indexer *indexer, struct pending_episode *entries,
                              size_t count)
{
    struct store *store = indexer->library->store;
    struct db *db = NULL;
    struct error unused;
    pthread_mutex_lock(&indexer->describing);
    for (size_t i = 0; i < count; i++)
        prepare(store, &entries[i]);
    for (size_t i = 0; i < count; i++) {
        if (entries[i].needed)
            save(indexer->library, db = db ? db : store_write(store), &entries[i]);
        description_free(&entries[i].description);
        if (db && (i + 1 == count || store_has_waiting(store))) {
            store_commit(store, &unused);
            db = NULL;
        }
    }
    pthread_mutex_unlock(&indexer->describing);
}

void indexer_describe(struct indexer *indexer, uint64_t disk, struct episode *episode)
{
    struct pending_episode entry = {.disk = disk, .episode = *episode};
    describe_together(indexer, &entry, 1);
    *episode = entry.episode;
}

struct episode_batch {
    struct pending_episode *entries;
    size_t count;
};

static void batch_finish(struct indexer *indexer, struct episode_batch *batch)
{
    if (batch->count)
        describe_together(indexer, batch->entries, batch->count);
    DISCARD(batch->entries, batch->count);
}

static void batch_add(struct indexer *indexer, struct episode_batch *batch, uint64_t disk,
                      const struct episode *episode)
{
    batch->entries = xgrow(batch->entries, batch->count, sizeof *batch->entries);
    batch->entries[batch->count++] = (struct pending_episode){.disk = disk, .episode = *episode};
    if (batch->count == BATCH)
        batch_finish(indexer, batch);
}

/*
 * Moves on to the next undescribed episode after `*first` of `*disk`. With `last_only`, it gives
 * that disk's last episode instead, which may be described, and moves past the disk.
 */
static bool next_episode(struct store *store, uint64_t *disk, uint64_t *first, bool last_only,
                         struct episode *episode)
{
    struct db *db = store_read(store);
    bool found = episode_table_next_undescribed(db, disk, first);
    if (last_only)
        *first = MAX_REVISION;
    found = found && episode_table_at(db, *disk, *first, episode);
    store_end_read(store, db, NULL);
    return found;
}

void indexer_catch_up(struct indexer *indexer, uint64_t only)
{
    if (only)
        reindex_one(indexer, only);
    for (uint64_t after = 0; !only && reindex_some(indexer, &after);)
        continue;

    struct episode episode;
    struct episode_batch batch = {0};
    uint64_t disk = only, first = 0;
    while (next_episode(indexer->library->store, &disk, &first, true, &episode) &&
           (!only || disk == only))
        if (!episode.described)
            batch_add(indexer, &batch, disk, &episode);
    batch_finish(indexer, &batch);
}

static bool is_stopping(struct indexer *indexer)
{
    pthread_mutex_lock(&indexer->lock);
    bool stopping = indexer->stopping;
    pthread_mutex_unlock(&indexer->lock);
    return stopping;
}

static void describe_finished(struct indexer *indexer)
{
    struct library *library = indexer->library;
    struct episode episode;
    uint64_t disk = 0, first = 0;
    while (!is_stopping(indexer) && next_episode(library->store, &disk, &first, false, &episode)) {
        if (open_disk_episode_is_over(library, disk, &episode)) {
            indexer_describe(indexer, disk, &episode);
            library_notify(library, LIBRARY_EVENT_DISK, disk);
        } else {
            indexer_wake(indexer);
        }
    }
}

/* Waits for work, and then a little longer, so that busy disks are not looked at for each write. */
static bool wait_for_work(struct indexer *indexer)
{
    pthread_mutex_lock(&indexer->lock);
    while (!indexer->has_work && !indexer->stopping)
        pthread_cond_wait(&indexer->woken, &indexer->lock);
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += REST_SECONDS;
    while (!indexer->stopping &&
           pthread_cond_timedwait(&indexer->woken, &indexer->lock, &until) == 0)
        continue;
    indexer->has_work = false;
    bool stopping = indexer->stopping;
    pthread_mutex_unlock(&indexer->lock);
    return !stopping;
}

static void *run(void *context)
{
    struct indexer *indexer = context;
    purge_finish(indexer->library->store); /* whatever the last daemon left */
    for (uint64_t after = 0; !is_stopping(indexer) && reindex_some(indexer, &after);)
        continue;
    while (wait_for_work(indexer))
        describe_finished(indexer);
    return NULL;
}

void indexer_start(struct indexer *indexer, struct library *library)
{
    *indexer = (struct indexer){
        .library = library,
        .describing = PTHREAD_MUTEX_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .woken = PTHREAD_COND_INITIALIZER,
        .has_work = true, /* whatever the last daemon left */
    };
    indexer->thread = xthread(run, indexer);
}

static void set(struct indexer *indexer, bool *flag)
{
    pthread_mutex_lock(&indexer->lock);
    if (!*flag)
        pthread_cond_signal(&indexer->woken);
    *flag = true;
    pthread_mutex_unlock(&indexer->lock);
}

void indexer_stop(struct indexer *indexer)
{
    set(indexer, &indexer->stopping);
    pthread_join(indexer->thread, NULL);
}

void indexer_wake(struct indexer *indexer)
{
    set(indexer, &indexer->has_work);
}
