/* Opening and closing the library. */
#include <assert.h>

#include "alloc.h"
#include "core.h"
#include "hidden.h"
#include "indexer.h"
#include "recorder.h"
#include "token_table.h"

enum status library_open(const struct library_options *options, struct library **opened,
                         struct error *error)
{
    struct store *store;
    enum status status = store_open(options->path, &store, error);
    if (status != STATUS_OK)
        return status;

    struct library *library = xcalloc(1, sizeof *library);
    library->store = store;
    library->changes = (uint64_t)time_now() * 1000; /* past any count of the last start */
    library->episode_gap = options->episode_gap;
    library->has_members = options->has_members;
    pthread_mutex_init(&library->drives, NULL);
    pthread_mutex_init(&library->token_changes, NULL);
    pthread_mutex_init(&library->waking, NULL);
    pthread_mutex_init(&library->lock, NULL);
    pthread_cond_init(&library->changed, NULL);
    indexer_start(&library->indexer, library);

    struct db *db = store_read(store);
    library->tokens = token_table_list(db, &library->token_count);
    hidden_load(library, db);
    status = store_end_read(store, db, error);
    recorder_start(library);
    if (status == STATUS_OK)
        *opened = library;
    else
        library_close(library);
    return status;
}

void library_close(struct library *library)
{
    library_lock(library);
    assert(LIST_EMPTY(&library->clients));
    while (!LIST_EMPTY(&library->open_disks)) /* their last changes are on their way */
        pthread_cond_wait(&library->changed, &library->lock);
    library_unlock(library);

    recorder_stop(library);
    indexer_stop(&library->indexer);
    store_close(library->store);
    hidden_free(library);
    free(library->tokens);
    free(library);
}
