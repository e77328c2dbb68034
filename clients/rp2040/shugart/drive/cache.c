#include "cache.h"

bool track_keys_equal(struct track_key a, struct track_key b)
{
    return a.unit == b.unit && a.cylinder == b.cylinder && a.head == b.head;
}

struct cached_track *cache_find(struct cache *cache, struct track_key key)
{
    for (struct cached_track *track = cache->tracks; track < cache->tracks + CACHE_TRACKS;
         track++) {
        if (track_keys_equal(track->key, key)) {
            track->used = ++cache->uses;
            return track;
        }
    }
    return NULL;
}

static uint32_t age_of(const struct cache *cache, const struct cached_track *track)
{
    return track->key.unit ? cache->uses - track->used : UINT32_MAX;
}

static struct cached_track *find_oldest(struct cache *cache)
{
    struct cached_track *oldest = NULL;
    for (struct cached_track *track = cache->tracks; track < cache->tracks + CACHE_TRACKS;
         track++) {
        if (!track->pinned && (!oldest || age_of(cache, track) > age_of(cache, oldest)))
            oldest = track;
    }
    return oldest;
}

struct cached_track *cache_place(struct cache *cache, struct track_key key)
{
    struct cached_track *track = cache_find(cache, key);
    if (!track)
        track = find_oldest(cache);
    if (!track)
        return NULL;
    track->key = key;
    track->used = ++cache->uses;
    track->version = ++cache->versions;
    return track;
}

void cache_forget(struct cache *cache, unsigned unit)
{
    for (unsigned i = 0; i < CACHE_TRACKS; i++) {
        if (cache->tracks[i].key.unit == unit) {
            cache->tracks[i].key.unit = 0;
            cache->tracks[i].pinned = false;
        }
    }
}
