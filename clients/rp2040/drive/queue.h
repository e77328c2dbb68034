/*
 * The changes to one disk that the server has yet to make safe, oldest first.
 *
 * A sector write must follow an ID, so the drive holds it back by keeping quiet. A format waits for
 * nothing: INIT writes 40 tracks blind. So there is always room to format every track. Such an
 * entry only names its track, and the drive keeps quiet there, so that no later write gets into it.
 */
#ifndef HUBRING_QUEUE_H
#define HUBRING_QUEUE_H

#include "dd20.h"
#include "mount/disk.h"

enum {
    QUEUE_WRITES = 16,
    QUEUE_SIZE = QUEUE_WRITES + HR_LASER_TRACKS,
};

struct queue_entry {
    bool is_format;
    bool outdated; /* the track has been formatted again since this was sent */
    uint8_t cylinder;
    struct hr_address address;
    uint8_t data[HR_LASER_DATA_SIZE];
};

/* All zeros is empty. */
struct queue {
    struct queue_counts counts;
    unsigned first, writes;
    struct queue_entry entries[QUEUE_SIZE];
};

/* False while the drive must not give out an ID on this track. */
bool queue_admits_write(struct queue *queue, unsigned cylinder);
/* A DD20_FORMAT, or a DD20_WRITE that was admitted. */
void queue_add(struct queue *queue, const struct dd20_change *change);
/* Counts the next entry as sent, and gives it. A format takes its sectors from `tracks`. */
struct dd20_change queue_send(struct queue *queue, const struct dd20_track *tracks);
/* The oldest entry with no answer is a write that found no sector: queues its whole track. */
void queue_add_its_track(struct queue *queue);
/* The entries that have been answered are safe: forgets them. */
void queue_release(struct queue *queue);
/* Everything must be sent again. */
void queue_rewind(struct queue *queue);

#endif
