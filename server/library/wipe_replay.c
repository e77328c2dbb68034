/* A write stores nothing but its revision, so what a tracker knew is worked out again from those.
 */
#include <stdlib.h>
#include <string.h>

#include "episode_table.h"
#include "fill.h"
#include "replay.h"
#include "wipe.h"

enum {
    MAX_REPLAYED = 8192 /* revisions: more than any floppy has sectors to fill */
};

static bool ends_in_fill(struct db *db, const struct version *newest)
{
    struct replay previous = replay_load(db, newest->id, newest->revision - 1);
    bool fills = db_ok(db) && !fill_between(&previous.disk, &newest->disk).others;
    disk_free(&previous.disk);
    return fills;
}

/* Where the writes begin that the episode's client made with no long pause, or `limit`. */
static uint64_t start_of_writes(struct db *db, uint64_t disk, struct episode episode,
                                uint64_t limit)
{
    struct episode earlier;
    while (episode.first > limit && episode_table_at(db, disk, episode.first - 1, &earlier) &&
           earlier.kind == EPISODE_WRITE && strcmp(earlier.client, episode.client) == 0 &&
           llabs(episode.started - earlier.ended) < WIPE_MAX_PAUSE)
        episode = earlier;
    return episode.first;
}

/* The first revision that can bear on the next, or 0 for none. */
static uint64_t first_to_replay(struct db *db, const struct version *newest,
                                const struct episode *last)
{
    uint64_t limit = newest->revision > MAX_REPLAYED ? newest->revision - MAX_REPLAYED : 0;
    uint64_t first = last->first;
    if (last->kind != EPISODE_WIPE) {
        if (last->kind != EPISODE_WRITE || llabs(time_now() - last->ended) >= WIPE_MAX_PAUSE ||
            !ends_in_fill(db, newest))
            return 0;
        first = start_of_writes(db, newest->id, *last, limit);
    }
    return first > limit ? first : limit;
}

static void track_again(struct wipe_tracker *tracker, const struct library *library, struct db *db,
                        const struct version *newest)
{
    struct episode last;
    episode_table_at(db, newest->id, newest->revision, &last);
    uint64_t first = first_to_replay(db, newest, &last);
    if (first <= 1)
        return;

    struct replay replay = replay_load(db, newest->id, first - 1);
    struct version version = *newest;
    struct disk_state before, after;
    version.disk = disk_copy(&replay.disk);
    disk_state_init(&before, version);
    struct tracked_change change = {
        .before = &before,
        .after = &after,
        .time = replay.time,
        .same_client = true,
        .wipe = last.kind == EPISODE_WIPE ? last.first : 0,
    };
    struct row rows = replay_revisions(db, newest->id, first - 1, newest->revision);
    while (replay_next(&replay, &rows) && !replay.damaged) {
        version.disk = disk_copy(&replay.disk);
        version.revision = replay.revision;
        disk_state_init(&after, version);
        change.pause = llabs(replay.time - change.time);
        change.same_episode =
            replay.revision > last.first || change.pause < library->episode_gap || change.wipe;
        change.time = replay.time;
        wipe_track(tracker, &change);
        disk_free(&before.version.disk);
        before = after;
    }
    disk_free(&before.version.disk);
    disk_free(&replay.disk);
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
