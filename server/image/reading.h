/* The sectors that a decoder finds in a file, and where it found them. Limits are enforced here. */
#ifndef HUBRING_READING_H
#define HUBRING_READING_H

#include "disk.h"

/* A sector's home in a file. Shells hold `at` and `how`, so their meanings must never change. */
struct slot {
    struct place place;
    struct hr_id id;
    uint32_t at, how; /* for the container's `patch`; docs/containers.md defines them */
};

struct reading {
    enum hr_system system; /* that the file implies */
    bool write_protected;
    bool too_large; /* nothing more is taken, so a decoder may as well stop */
    struct disk disk;
    struct slot *slots; /* in the order that they were added */
    size_t count;

    size_t size; /* as disk_size will count */
    struct hr_writer data;
    uint8_t counts[DISK_MAX_CYLINDERS][DISK_MAX_HEADS];
};

void reading_init(struct reading *reading);
void reading_free(struct reading *reading);
/* Makes the disk at least this large, so that it has its unformatted tracks too. */
void reading_grow(struct reading *reading, unsigned cylinders, unsigned heads);
/* Adds a sector to the end of a track, filling in the slot's place. Short data ends in zeros. */
void reading_add(struct reading *reading, unsigned cylinder, unsigned head, struct slot slot,
                 struct hr_span data);
/* Puts the sectors on `disk`, which until now has only its shape. */
void reading_finish(struct reading *reading);

#endif
