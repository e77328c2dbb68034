#include "open_disk.h"

#include "alloc.h"
#include "episode_table.h"
#include "handle_state.h"
#include "text.h"

struct open_disk *open_disk_find(struct library *library, uint64_t disk)
{
    struct open_disk *open_disk;
    LIST_FOREACH (open_disk, &library->open_disks, link)
        if (open_disk->id == disk)
            return open_disk;
    return NULL;
}

static struct open_disk *open_disk_new(struct library *library, uint64_t disk)
{
    struct open_disk *open_disk = xcalloc(1, sizeof *open_disk);
    open_disk->library = library;
    open_disk->id = disk;
    TAILQ_INIT(&open_disk->handles);
    STAILQ_INIT(&open_disk->queued);
    STAILQ_INIT(&open_disk->committing);
    return open_disk;
}

struct open_disk *open_disk_acquire_missing(struct library *library, struct hr_span name,
                                            enum hr_system system)
{
    struct open_disk *open_disk = open_disk_new(library, 0);
    open_disk->users = 1;
    open_disk->acquired = true;
    open_disk->info.system = system;
    text_copy(open_disk->info.name, sizeof open_disk->info.name, name);
    return open_disk;
}

static struct open_disk *open_disk_use(struct library *library, uint64_t disk)
{
    struct open_disk *open_disk = open_disk_find(library, disk);
    if (!open_disk) {
        open_disk = open_disk_new(library, disk);
        LIST_INSERT_HEAD(&library->open_disks, open_disk, link);
    }
    open_disk->users++;
    return open_disk;
}

static void unload(struct open_disk *open_disk)
{
    open_disk->library->memory -= open_disk->memory;
    disk_free(&open_disk->stable.version.disk);
    disk_free(&open_disk->tip.version.disk);
    wipe_tracker_reset(&open_disk->wipes);
    open_disk->stable = open_disk->tip = (struct disk_state){0};
    open_disk->memory = 0;
    open_disk->loaded = false;
}

/* A session needs the sectors only during a put. */
static bool is_only_held(const struct open_disk *open_disk)
{
    const struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        if (!handle->client->is_session)
            return false;
    return !open_disk->acquired && open_disk_is_at_rest(open_disk);
}

void open_disk_drop(struct open_disk *open_disk)
{
    bool crowded = open_disk->library->memory > BUDGET_DISKS / 2;
    if (--open_disk->users == 0 || (crowded && is_only_held(open_disk)))
        unload(open_disk);
    if (open_disk->users)
        return;
    if (open_disk->link.le_prev) /* a missing disk is in no list */
        LIST_REMOVE(open_disk, link);
    free(open_disk);
}

bool open_disk_is_at_rest(const struct open_disk *open_disk)
{
    return !open_disk->submitted && STAILQ_EMPTY(&open_disk->queued);
}

void open_disk_publish(struct open_disk *open_disk, const struct disk_state *state)
{
    disk_state_assign(&open_disk->stable, state);
    open_disk->loaded = true;
    open_disk->library->memory -= open_disk->memory;
    open_disk->memory = sizeof *open_disk + disk_size(&state->version.disk);
    open_disk->library->memory += open_disk->memory;
}

/* Reads the disk's labels, author and episode, which a failed commit may have left ahead. */
static enum status refresh(struct open_disk *open_disk, struct error *error)
{
    struct library *library = open_disk->library;
    struct disk_info info;
    struct last_author last_author = {0};
    struct episode episode;
    struct db *db = store_read(library->store);
    disk_table_get(db, open_disk->id, &info, &last_author);
    episode_table_at(db, open_disk->id, info.revision, &episode);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        return status;

    library_lock(library);
    open_disk->info = info;
    open_disk->last_author = last_author;
    if (episode.last != open_disk->episode.last) /* otherwise memory knows better when it ended */
        open_disk->episode = episode;
    library_unlock(library);
    return STATUS_OK;
}

enum status open_disk_acquire(struct library *library, uint64_t disk, struct open_disk **acquired,
                              struct error *error)
{
    library_lock(library);
    struct open_disk *open_disk = open_disk_use(library, disk);
    while (open_disk->acquired)
        pthread_cond_wait(&library->changed, &library->lock);
    open_disk->acquired = true;
    while (!open_disk_is_at_rest(open_disk))
        pthread_cond_wait(&library->changed, &library->lock);
    library_unlock(library);

    enum status status = refresh(open_disk, error);
    if (status != STATUS_OK)
        open_disk_release(open_disk);
    *acquired = status == STATUS_OK ? open_disk : NULL;
    return status;
}

void open_disk_wake_writers(struct open_disk *open_disk)
{
    struct handle *handle;
    TAILQ_FOREACH (handle, &open_disk->handles, of_disk)
        if (handle->mode == HR_MODE_WRITE)
            handle->client->wake(handle->client->context);
}

void open_disk_release(struct open_disk *open_disk)
{
    struct library *library = open_disk->library;
    library_lock(library);
    open_disk->acquired = false;
    open_disk_wake_writers(open_disk);
    open_disk_drop(open_disk);
    pthread_cond_broadcast(&library->changed);
    library_unlock(library);
}

enum status open_disk_load(struct open_disk *open_disk, struct error *error)
{
    if (open_disk->loaded)
        return STATUS_OK;
    struct library *library = open_disk->library;
    struct db *db = store_read(library->store);
    struct version version = version_load(db, open_disk->id, 0, &open_disk->backlog);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        return status;

    wipe_tracker_load(&open_disk->wipes, library, &version);
    disk_free(&open_disk->tip.version.disk);
    disk_state_init(&open_disk->tip, version);
    library_lock(library);
    open_disk_publish(open_disk, &open_disk->tip);
    library_unlock(library);
    return STATUS_OK;
}

enum status open_disk_require_unbinned(const struct open_disk *open_disk, struct error *error)
{
    if (open_disk->info.binned)
        return FAIL(error, STATUS_NO_DISK, "\"%s\" is in the bin", open_disk->info.name);
    return STATUS_OK;
}

enum status open_disk_require_writable(const struct open_disk *open_disk, struct error *error)
{
    if (open_disk->info.protected && !open_disk->info.binned)
        return FAIL(error, STATUS_WRITE_PROTECTED, "\"%s\" is write-protected",
                    open_disk->info.name);
    return open_disk_require_unbinned(open_disk, error);
}

bool open_disk_peek(struct library *library, uint64_t disk, uint64_t revision,
                    struct version *version)
{
    library_lock(library);
    const struct open_disk *open_disk = open_disk_find(library, disk);
    bool there = open_disk && open_disk->loaded &&
                 !open_disk->info.binned && /* it may have been purged */
                 (revision == 0 || revision == open_disk->stable.version.revision);
    if (there)
        *version = version_copy(&open_disk->stable.version);
    library_unlock(library);
    return there;
}

bool open_disk_episode_is_over(struct library *library, uint64_t disk,
                               const struct episode *episode)
{
    library_lock(library);
    const struct open_disk *open_disk = open_disk_find(library, disk);
    if (open_disk && open_disk->episode.first == episode->first)
        episode = &open_disk->episode;
    bool over = !library_episode_is_open(library, episode, time_now());
    library_unlock(library);
    return over;
}
