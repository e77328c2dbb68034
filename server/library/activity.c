/* Reading the activity, and recording jobs. */
#include "activity_table.h"
#include "alloc.h"
#include "episode_table.h"
#include "indexer.h"
#include "recorder.h"
#include "text.h"

static void fill_episode(struct library *library, struct activity *entry, struct episode *episode)
{
    if (!episode->described)
        indexer_describe(&library->indexer, entry->disk, episode);
    entry->last = episode->last;
    TEXT_SET(entry->kind, episode_kind_name(episode->kind));
    TEXT_SET(entry->client, episode->client);
    TEXT_SET(entry->member, episode->member);
    TEXT_SET(entry->summary, episode->summary);
}

enum status library_activity(struct library *library, const struct activity_query *query,
                             struct activity **entries, size_t *count, struct error *error)
{
    if (!query->viewer) /* others could use this to have a sync for each refusal */
        recorder_store_refusals(library);

    struct db *db = store_read(library->store);
    struct activity *page = *entries = activity_list(db, query, count);
    struct episode *episodes = xcalloc(*count, sizeof *episodes);
    for (size_t i = 0; i < *count; i++)
        if (page[i].first)
            episode_table_at(db, page[i].disk, page[i].first, &episodes[i]);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*entries, *count);

    for (size_t i = 0; i < *count; i++)
        if (page[i].first)
            fill_episode(library, &page[i], &episodes[i]);
    free(episodes);
    return status;
}

enum status library_record(struct library *library, struct actor actor, enum activity_kind kind,
                           const char *summary, uint64_t *entry, struct error *error)
{
    store_borrow_reserve(library->store);
    struct db *db = store_write(library->store);
    if (*entry)
        activity_set_summary(db, *entry, summary);
    else
        *entry = activity_add(db, actor, kind, 0, "%s", summary);
    enum status status = store_commit(library->store, error);
    if (status != STATUS_OK)
        *entry = 0;
    store_return_reserve(library->store);
    library_notify(library, LIBRARY_EVENT_ACTIVITY, 0);
    return status;
}
