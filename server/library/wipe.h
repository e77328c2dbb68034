/*
 * What a wipe is, and where it starts.
 *
 * A format fills every sector with one pattern. From an emulator that keeps bare sectors it comes
 * as plain writes, or as a few image files, in any order, and does no harm until it reaches a file.
 * So consecutive revisions of one client that only fill sectors with one pattern are a *run*, and
 * are judged together, against the disk before them. Any other revision is judged alone. It is a
 * wipe if it:
 *
 *   - formats a track that holds data;
 *   - removes several files, or leaves no directory where there was a file;
 *   - blanks a whole track, and removes a file or overwrites several; or
 *   - blanks data on a disk that then lists no files, and fills much of that disk.
 *
 * A wipe takes in what its client does next, until it pauses or wipes a file that it has saved
 * since. A format that has not finished outlasts any pause.
 */
#ifndef HUBRING_WIPE_H
#define HUBRING_WIPE_H

#include "staging.h"

enum {
    WIPE_MAX_PAUSE = 5 * 60 * 1000 /* milliseconds, in a run that is no wipe yet */
};

struct fill_run {
    uint64_t first; /* its first revision; 0 if there is no run */
    int64_t started;
    uint16_t pattern;
    size_t sectors;
    struct disk_state before;
};

/* What a disk's latest revisions mean for the next. It starts zeroed. */
struct wipe_tracker {
    struct fill_run run;
    bool formatting;     /* the last revision filled most of the sectors that it changed */
    bool has_saved;      /* a name has entered the directory during the wipe... */
    uint32_t saved_name; /* ...and this is the last, as in struct directory_scan */
};

/* One revision of sector writes, or of an image file. */
struct tracked_change {
    const struct disk_state *before, *after;
    int64_t time;
    bool formats_data; /* as in struct staged_version */
    bool same_client;  /* as the revision before */
    bool same_episode; /* unless it starts a wipe */
    int64_t pause;     /* since that client last wrote */
    uint64_t wipe;     /* the first revision of the last episode, if that is a wipe */
};

/* The first revision of the wipe that the change is part of, which may be an earlier one; or 0. */
uint64_t wipe_track(struct wipe_tracker *tracker, const struct tracked_change *change);
/* Frees the tracker, and leaves it zeroed. */
void wipe_tracker_reset(struct wipe_tracker *tracker);
/* Rebuilds it from the store, for a disk that comes into memory, perhaps amid a format.
 * If the revisions that it needs cannot be read, it knows nothing. */
void wipe_tracker_load(struct wipe_tracker *tracker, const struct library *library,
                       const struct version *newest);

#endif
