#include "core.h"

#include <stdlib.h>

void library_interrupt(struct library *library)
{
    store_interrupt(library->store);
}

bool library_is_new(const struct library *library)
{
    return store_is_new(library->store);
}

bool library_has_members(const struct library *library)
{
    return library->has_members;
}

struct hr_identity library_identity(const struct library *library)
{
    return epochs_identity(store_epochs(library->store));
}

enum status library_require_epoch(const struct library *library, uint64_t epoch,
                                  struct error *error)
{
    if (epoch == 0 || epochs_include(store_epochs(library->store), epoch))
        return STATUS_OK;
    return FAIL(error, STATUS_OTHER_LIBRARY,
                "the server now has another library, or a restored backup, where the numbers of "
                "disks and revisions mean something else");
}

enum status library_health(struct library *library, struct error *error)
{
    return store_health(library->store, error);
}

bool library_is_nearly_full(struct library *library)
{
    return store_is_nearly_full(library->store);
}

void library_lock(struct library *library)
{
    pthread_mutex_lock(&library->lock);
}

void library_unlock(struct library *library)
{
    pthread_mutex_unlock(&library->lock);
}

void library_watch(struct library *library, library_watcher *watcher, void *context)
{
    library_lock(library);
    library->watcher = watcher;
    library->watcher_context = context;
    library_unlock(library);
}

size_t library_memory(struct library *library)
{
    library_lock(library);
    size_t memory = library->memory;
    library_unlock(library);
    return memory;
}

bool library_lend_memory(struct library *library, size_t size)
{
    library_lock(library);
    size_t memory = library->memory - library->lent_memory + size;
    bool fits = size <= library->lent_memory || memory <= BUDGET_DISKS;
    if (fits) {
        library->memory = memory;
        library->lent_memory = size;
    }
    library_unlock(library);
    return fits;
}

enum status library_require_memory(const struct library *library, size_t more, struct error *error)
{
    if (library->memory + more <= BUDGET_DISKS)
        return STATUS_OK;
    return FAIL(error, STATUS_TOO_LARGE,
                "open disks and scratch copies may take %d MB of memory in all%s",
                (int)((BUDGET_DISKS - library->lent_memory) / MIB),
                library->lent_memory ? ", beside so many TLS connections" : "");
}

void library_notify_locked(struct library *library, enum library_event event, uint64_t disk)
{
    library->changes += event == LIBRARY_EVENT_DISK;
    if (library->watcher)
        library->watcher(library->watcher_context, event, disk);
}

void library_notify(struct library *library, enum library_event event, uint64_t disk)
{
    library_lock(library);
    library_notify_locked(library, event, disk);
    library_unlock(library);
}

bool library_episode_is_open(const struct library *library, const struct episode *episode,
                             int64_t time)
{
    bool of_writes = episode->kind == EPISODE_WRITE || episode->kind == EPISODE_WIPE;
    return of_writes && llabs(time - episode->ended) < library->episode_gap; /* clocks get set */
}
