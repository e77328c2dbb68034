/* The sectors that a decoder finds in a file, and where it found them. Limits are enforced here. */
#ifndef HUBRING_DECODING_H
#define HUBRING_DECODING_H

#include "image.h"

/* A sector's home in a file. Shells hold `at` and `how`, so their meanings must never change. */
struct slot {
    struct place place;
    struct hr_id id;
    uint32_t at, how; /* for the container's `patch`; docs/containers.md defines them */
};

struct decoding {
    enum hr_system system; /* that the file implies */
    bool doubled;          /* as in struct image */
    char warning[IMAGE_WARNING_SIZE];
    bool too_large; /* nothing more is taken, so a decoder may as well stop */
    struct disk disk;
    struct slot *slots; /* in the order that they were added */
    size_t count;

    size_t size; /* as disk_size will count */
    struct hr_writer data;
    uint8_t counts[DISK_MAX_CYLINDERS][DISK_MAX_HEADS];
};

void decoding_init(struct decoding *decoding);
void decoding_free(struct decoding *decoding);
/* Makes the disk at least this large, so that it has its unformatted tracks too. */
void decoding_grow(struct decoding *decoding, unsigned cylinders, unsigned heads);
/* Adds a sector to the end of a track, filling in the slot's place. Short data ends in zeros. */
void decoding_add(struct decoding *decoding, unsigned cylinder, unsigned head, struct slot slot,
                  struct hr_span data);
/* Notes that the file has only `size` of `whole` bytes, and the track in which it ends. */
void decoding_cut_short(struct decoding *decoding, size_t size, size_t whole, unsigned cylinder,
                        unsigned head);
/* Puts the sectors on `disk`, which until now has only its shape. */
void decoding_finish(struct decoding *decoding);

#endif
