/* The changes to one disk that the server has yet to make safe, as frames, oldest first. */
#ifndef HUBRING_SHUGART_QUEUE_H
#define HUBRING_SHUGART_QUEUE_H

#include "cache.h"
#include "mount/disk.h"

enum {
    QUEUE_SIZE = 32 * 1024,
    QUEUE_LARGEST_CHANGE = HR_HEADER_SIZE + 2 + TRACK_SIZE,
};

/* All zeros is empty. */
struct queue {
    struct queue_counts counts;
    size_t size;
    size_t unsent_at;
    uint8_t frames[QUEUE_SIZE];
};

size_t queue_room(const struct queue *queue);
/* There must be room for the largest change. */
void queue_write(struct queue *queue, struct track_key key, unsigned position,
                 const struct hr_sector *sector);
void queue_format(struct queue *queue, struct track_key key, struct hr_span track);
/* Counts the next change as sent, and gives it. */
struct frame queue_send(struct queue *queue);
/* The changes that have been answered are safe: forgets them. */
void queue_release(struct queue *queue);
/* Everything must be sent again. */
void queue_rewind(struct queue *queue);

void put_format(struct hr_writer *writer, struct track_key key, struct hr_span track);

#endif
