/*
 * One drive and its disk: what the computer may be shown, and when it must wait.
 *
 * A controller cannot be told that a write has failed. But it writes a sector only after its ID,
 * and a track only after the index, and it counts turns and not time. So neither is played unless
 * the track is in RAM and the queue could take the largest change. Meanwhile the disk stands still.
 *
 * The motor's timer limits how long a computer waits. Before that, a drive whose queue has stayed
 * short of room shows protection and turns again, with room left for the command that has begun.
 */
#ifndef HUBRING_UNIT_H
#define HUBRING_UNIT_H

#include "mfm_encoder.h"
#include "queue.h"

enum {
    UNIT_REQUESTS = 2, /* tracks on their way at once */
};

struct unit {
    struct mounted_disk mounted;
    struct cache *cache;
    struct queue queue;

    struct track_key key; /* under the head */
    uint64_t now;
    bool connected;
    bool selected, motor;
    bool may_write; /* it has been unprotected since it was selected */
    bool touched;   /* played, since the motor started */
    uint64_t active_at, roomy_at;

    unsigned requests;
    struct track_key requested[UNIT_REQUESTS]; /* oldest first */
    unsigned pinned; /* tracks that a rescue sends, counted with the queue's changes */
};

static inline struct unit *unit_of(struct mounted_disk *mounted)
{
    return (struct unit *)mounted;
}

/* `unit` is all zeros. */
void unit_start(struct unit *unit, unsigned number, struct cache *cache);
/* Before the mount's poll. */
void unit_poll(struct unit *unit, bool connected, uint64_t now);
/* The computer has changed a line. `key` is of the unit that it selects. */
void unit_follow(struct unit *unit, struct track_key key, bool motor);

bool unit_shows_disk(const struct unit *unit);
bool unit_shows_protection(const struct unit *unit);
/* The track from which to play the index or a sector now, or NULL to stand still. */
const struct cached_track *unit_admit(struct unit *unit);

/* Take what the computer has written: the track's new sectors, or one of them. */
void unit_format(struct unit *unit, const struct hr_sector *sectors, unsigned count);
void unit_write(struct unit *unit, const struct hr_sector *sectors, unsigned count,
                unsigned position);
void unit_ignore_write(const struct unit *unit, const char *why);

#endif
