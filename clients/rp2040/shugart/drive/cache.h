/*
 * The tracks that are in RAM, of all units, each as READ_TRACK gives it and with the computer's
 * changes. Any may be dropped: the queue has the changes, and sends them before a track is asked
 * for again.
 */
#ifndef HUBRING_CACHE_H
#define HUBRING_CACHE_H

#include "mfm.h"

enum {
    CACHE_TRACKS = 16,
    /* A sector takes more time on a track than bytes here, so any track that fits has room. */
    TRACK_SIZE = MFM_LONGEST_TURN,
};

struct track_key {
    uint8_t unit; /* 0 for none */
    uint8_t cylinder, head;
};

struct cached_track {
    _Alignas(uint32_t) uint8_t bytes[TRACK_SIZE];
    size_t size;
    struct track_key key;
    bool pinned;
    uint32_t used;    /* when, by the cache's count */
    uint32_t version; /* no other content has had this one, and none has 0 */
};

/* All zeros is empty. */
struct cache {
    uint32_t uses, versions;
    struct cached_track tracks[CACHE_TRACKS];
};

bool track_keys_equal(struct track_key a, struct track_key b);

/* NULL if it is not there. Finding a track makes it the last to be dropped. */
struct cached_track *cache_find(struct cache *cache, struct track_key key);
/* A place for that track, for the caller to fill. NULL if every other is pinned. */
struct cached_track *cache_place(struct cache *cache, struct track_key key);
void cache_forget(struct cache *cache, unsigned unit);

#endif
