/* A unit's tracks from the server, and its changes to it. */
#include <string.h>

#include "board/log.h"
#include "unit.h"

bool disk_takes_system(unsigned system)
{
    return system != HR_LASER;
}

/* Tracks */

static bool is_requested(const struct unit *unit, struct track_key key)
{
    for (unsigned i = 0; i < unit->requests; i++) {
        if (track_keys_equal(unit->requested[i], key))
            return true;
    }
    return false;
}

/*
 * The track under the head comes first, then the other side, which the computer can turn to at
 * once, and then the cylinders on either hand: a TI goes outward on side 1.
 */
static bool find_missing(struct unit *unit, struct track_key *missing)
{
    static const int steps[] = {0, 1, -1};
    bool found = false;
    for (unsigned i = 0; i < 2 * HR_COUNT(steps); i++) {
        struct track_key key = unit->key;
        key.cylinder = (uint8_t)(key.cylinder + steps[i / 2]);
        key.head ^= i & 1;
        if (key.cylinder > SHUGART_LAST_CYLINDER)
            continue;
        /* Looking for each of them also keeps those that are there. */
        if (!cache_find(unit->cache, key) && !is_requested(unit, key) && !found) {
            *missing = key;
            found = true;
        }
    }
    return found;
}

bool disk_ask_for_track(struct mounted_disk *disk, struct link *link, struct hr_header header)
{
    struct unit *unit = unit_of(disk);
    struct track_key key;
    if (!find_missing(unit, &key) || unit->requests == UNIT_REQUESTS)
        return false;
    header.op = HR_READ_TRACK;
    hr_put_span(link_begin(link, header), hr_span_of((uint8_t[]){key.cylinder, key.head}, 2));
    link_end(link);
    unit->requested[unit->requests++] = key;
    return true;
}

bool disk_take_track(struct mounted_disk *disk, uint8_t tag, struct hr_span track)
{
    (void)tag; /* replies come in order */
    struct unit *unit = unit_of(disk);
    if (unit->requests == 0)
        return false;
    struct track_key key = unit->requested[0];
    memmove(unit->requested, unit->requested + 1, --unit->requests * sizeof key);
    if (cache_find(unit->cache, key))
        return false; /* it has been formatted meanwhile */
    struct cached_track *place = cache_place(unit->cache, key);
    if (place) {
        /* One that is cut short here is malformed, and so is known not to fit. */
        place->size = track.size < TRACK_SIZE ? track.size : TRACK_SIZE;
        memcpy(place->bytes, track.data, place->size);
    }
    return false;
}

void disk_forget_tracks(struct mounted_disk *disk)
{
    disk->unfit = false;
    cache_forget(unit_of(disk)->cache, disk->unit);
}

/* Changes */

static struct cached_track *find_pinned(struct unit *unit)
{
    for (unsigned i = 0; i < CACHE_TRACKS; i++) {
        struct cached_track *track = &unit->cache->tracks[i];
        if (track->pinned && track->key.unit == unit->key.unit)
            return track;
    }
    return NULL;
}

/* They go before the queue, which has no room for them. */
void disk_queue_all_tracks(struct mounted_disk *disk)
{
    struct unit *unit = unit_of(disk);
    for (unsigned i = 0; i < CACHE_TRACKS; i++) {
        struct cached_track *track = &unit->cache->tracks[i];
        if (track->key.unit == disk->unit && hr_u8_at(hr_span_of(track->bytes, track->size), 0)) {
            track->pinned = true;
            unit->pinned++;
        }
    }
    disk->queue->count += unit->pinned;
}

void disk_send_change(struct mounted_disk *disk, struct link *link, struct hr_header header)
{
    struct unit *unit = unit_of(disk);
    struct cached_track *track = find_pinned(unit);
    if (track) {
        header.op = HR_FORMAT;
        put_format(link_begin(link, header), track->key, hr_span_of(track->bytes, track->size));
        track->pinned = false;
        disk->queue->sent++;
    } else {
        struct frame change = queue_send(&unit->queue);
        header.op = change.header.op;
        hr_put_span(link_begin(link, header), change.payload);
    }
    link_end(link);
}

/* Only a format can have taken it, and that follows in the queue. */
void disk_miss_sector(struct mounted_disk *disk)
{
    log_line("drive %u: a write that was sent again is for a track that was formatted after it",
             disk->unit);
}

void disk_release(struct mounted_disk *disk)
{
    struct unit *unit = unit_of(disk);
    disk->queue->count -= unit->pinned;
    disk->queue->sent -= unit->pinned;
    disk->queue->answered -= unit->pinned;
    unit->pinned = 0;
    queue_release(&unit->queue);
}

void disk_rewind(struct mounted_disk *disk)
{
    struct unit *unit = unit_of(disk);
    for (struct cached_track *track; (track = find_pinned(unit));)
        track->pinned = false;
    disk->queue->count -= unit->pinned;
    unit->pinned = unit->requests = 0;
    queue_rewind(&unit->queue);
}
