/* A write stores nothing but its revision, so what a tracker knew is worked out again from those.
 */
#include <stdlib.h>

#include "episode_table.h"
#include "replay.h"
#include "wipe.h"

/* How many revisions are replayed: a few, then more until that is enough. */
enum {
    FIRST_WINDOW = 2,
    WINDOW_GROWTH = 16,
    MAX_WINDOW = 8192, /* more than any floppy has sectors to fill */
};

/* Where the writes begin that the episode's client made with no long pause, or `limit`. */
static uint64_t start_of_writes(struct db *db, uint64_t disk, struct episode episode,
                                uint64_t limit)
{
    struct episode earlier;
    while (episode.first > limit && episode_table_at(db, disk, episode.first - 1, &earlier) &&
           earlier.kind == EPISODE_WRITE &&
           episode_is_by(&earlier, episode.client, episode.member) &&
           llabs(episode.started - earlier.ended) < WIPE_MAX_PAUSE)
        episode = earlier;
    return episode.first;
}

static void track_from(struct wipe_tracker *tracker, struct db *db, const struct version *newest,
                       const struct episode *last, uint64_t first)
{
    wipe_tracker_reset(tracker);
    struct replay replay = replay_load(db, newest->id, first - 1);
    struct version version = *newest;
    struct disk_state before, after;
    version.disk = disk_copy(&replay.disk);
    disk_state_init(&before, version);
    struct tracked_change change = {
        .before = &before,
        .after = &after,
        .same_client = true,
        .same_episode = true, /* or near enough: start_of_writes allows no long pause */
        .wipe = last->kind == EPISODE_WIPE ? last->first : 0,
    };
    struct row rows = replay_revisions(db, newest->id, first - 1, newest->revision);
    while (replay_next(&replay, &rows) && !replay.damaged) {
        version.disk = disk_copy(&replay.disk);
        version.revision = replay.revision;
        disk_state_init(&after, version);
        change.time = replay.time;
        wipe_track(tracker, &change);
        disk_free(&before.version.disk);
        before = after;
    }
    disk_free(&before.version.disk);
    disk_free(&replay.disk);
}

/* True if the revisions before `first` might have left the tracker otherwise. */
static bool needs_earlier(const struct wipe_tracker *tracker, const struct library *library,
                          const struct episode *last, uint64_t first)
{
    bool wipe_may_go_on =
        last->kind == EPISODE_WIPE &&
        (tracker->formatting || library_episode_is_open(library, last, time_now()));
    return tracker->run.first == first || (wipe_may_go_on && !tracker->has_saved);
}

static void track_again(struct wipe_tracker *tracker, const struct library *library, struct db *db,
                        const struct version *newest)
{
    struct episode last;
    episode_table_at(db, newest->id, newest->revision, &last);
    bool is_wipe = last.kind == EPISODE_WIPE;
    if (!is_wipe &&
        (last.kind != EPISODE_WRITE || llabs(time_now() - last.ended) >= WIPE_MAX_PAUSE))
        return;
    for (uint64_t window = FIRST_WINDOW; window <= MAX_WINDOW; window *= WINDOW_GROWTH) {
        uint64_t limit = newest->revision > window ? newest->revision - window + 1 : 0;
        uint64_t start = is_wipe ? last.first : start_of_writes(db, newest->id, last, limit);
        uint64_t first = start > limit ? start : limit;
        track_from(tracker, db, newest, &last, first);
        if (start > limit || !needs_earlier(tracker, library, &last, first))
            return;
    }
}

void wipe_tracker_load(struct wipe_tracker *tracker, const struct library *library,
                       const struct version *newest)
{
    struct db *db = store_read(library->store);
    struct error unused;
    track_again(tracker, library, db, newest);
    if (store_end_read(library->store, db, &unused) != STATUS_OK)
        wipe_tracker_reset(tracker);
}
