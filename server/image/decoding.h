/* The sectors that a decoder finds in a file, and where it found them. Limits are enforced here. */
#ifndef HUBRING_DECODING_H
#define HUBRING_DECODING_H

#include "image.h"

/*
 * A sector's place in a file. Shells hold `at` and `how`, so their meanings must never change.
 * For a sector with no data field, `at` is where a write would put it.
 *
 *                      at                                  how
 *     vz               the data's offset in the file       0
 *     jv1, v9t9, raw   the same                            the distance to a second copy, or 0
 *     jv3              the same                            the offset of the sector's header
 *     dmk              the data mark's offset after the    copies of each byte: 1 or 2
 *                      ID pointers
 *     pc99             the data mark's offset in the track 1, plus 0x100 for real CRCs and 0x200
 *                                                          for doubled tracks
 *     hfe              the mark's first cell in the track  cells a byte: 16 or 32
 */
struct slot {
    struct place place;
    struct hr_id id;
    uint32_t at, how; /* for the container's `patch` */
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
