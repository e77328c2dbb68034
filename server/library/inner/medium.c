#include "medium.h"

#include "alloc.h"
#include "episode_table.h"
#include "handle.h"

struct medium *medium_find(struct library *library, uint64_t disk)
{
    struct medium *medium;
    LIST_FOREACH (medium, &library->media, link)
        if (medium->id == disk)
            return medium;
    return NULL;
}

static struct medium *medium_use(struct library *library, uint64_t disk)
{
    struct medium *medium = medium_find(library, disk);
    if (!medium) {
        medium = xcalloc(1, sizeof *medium);
        medium->library = library;
        medium->id = disk;
        TAILQ_INIT(&medium->handles);
        STAILQ_INIT(&medium->queued);
        STAILQ_INIT(&medium->landing);
        LIST_INSERT_HEAD(&library->media, medium, link);
    }
    medium->users++;
    return medium;
}

void medium_drop(struct medium *medium)
{
    if (--medium->users)
        return;
    medium->library->memory -= medium->memory;
    LIST_REMOVE(medium, link);
    disk_free(&medium->stable.version.disk);
    disk_free(&medium->tip.version.disk);
    free(medium);
}

bool medium_is_at_rest(const struct medium *medium)
{
    return !medium->submitted && STAILQ_EMPTY(&medium->queued);
}

void medium_publish(struct medium *medium, const struct state *state)
{
    state_assign(&medium->stable, state);
    medium->loaded = true;
    medium->library->memory -= medium->memory;
    medium->memory = sizeof *medium + disk_size(&state->version.disk);
    medium->library->memory += medium->memory;
}

/* Reads the disk's labels, author and episode, which a failed commit may have left ahead. */
static enum status refresh(struct medium *medium, struct error *error)
{
    struct library *library = medium->library;
    struct disk_info info;
    struct authorship authorship = {0};
    struct episode episode;
    struct db *db = store_read(library->store);
    disk_table_get(db, medium->id, &info, &authorship);
    episode_table_at(db, medium->id, info.revision, &episode);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        return status;

    library_lock(library);
    medium->info = info;
    medium->authorship = authorship;
    if (episode.last != medium->episode.last) /* otherwise memory knows better when it ended */
        medium->episode = episode;
    library_unlock(library);
    return STATUS_OK;
}

enum status medium_acquire(struct library *library, uint64_t disk, struct medium **acquired,
                           struct error *error)
{
    library_lock(library);
    struct medium *medium = medium_use(library, disk);
    while (medium->acquired)
        pthread_cond_wait(&library->changed, &library->lock);
    medium->acquired = true;
    while (!medium_is_at_rest(medium))
        pthread_cond_wait(&library->changed, &library->lock);
    library_unlock(library);

    enum status status = refresh(medium, error);
    if (status != STATUS_OK)
        medium_release(medium);
    *acquired = status == STATUS_OK ? medium : NULL;
    return status;
}

void medium_release(struct medium *medium)
{
    struct library *library = medium->library;
    library_lock(library);
    medium->acquired = false;
    handles_wake_writers(medium);
    medium_drop(medium);
    pthread_cond_broadcast(&library->changed);
    library_unlock(library);
}

enum status medium_load(struct medium *medium, struct error *error)
{
    if (medium->loaded)
        return STATUS_OK;
    struct library *library = medium->library;
    struct db *db = store_read(library->store);
    struct version version = version_load(db, medium->id, 0, &medium->backlog);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        return status;

    disk_free(&medium->tip.version.disk);
    state_init(&medium->tip, version);
    library_lock(library);
    medium_publish(medium, &medium->tip);
    library_unlock(library);
    return STATUS_OK;
}

enum status medium_require_shelved(const struct medium *medium, struct error *error)
{
    if (medium->info.binned)
        return FAIL(error, STATUS_NO_DISK, "\"%s\" is in the bin", medium->info.name);
    return STATUS_OK;
}

enum status medium_require_writable(const struct medium *medium, struct error *error)
{
    if (medium->info.protected && !medium->info.binned)
        return FAIL(error, STATUS_WRITE_PROTECTED, "\"%s\" is write-protected", medium->info.name);
    return medium_require_shelved(medium, error);
}

bool medium_peek(struct library *library, uint64_t disk, uint64_t revision, struct version *version)
{
    library_lock(library);
    const struct medium *medium = medium_find(library, disk);
    bool there = medium && medium->loaded && !medium->info.binned && /* it may have been purged */
                 (revision == 0 || revision == medium->stable.version.revision);
    if (there)
        *version = version_copy(&medium->stable.version);
    library_unlock(library);
    return there;
}

bool medium_episode_is_over(struct library *library, uint64_t disk, const struct episode *episode)
{
    library_lock(library);
    const struct medium *medium = medium_find(library, disk);
    if (medium && medium->episode.first == episode->first)
        episode = &medium->episode;
    bool over = !library_episode_is_open(library, episode, time_now());
    library_unlock(library);
    return over;
}
