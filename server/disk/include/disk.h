/*
 * A disk in memory: tracks, each a list of sectors in the order that they pass the head.
 *
 * Copies share their tracks until one is written, so a copy is cheap, and may go to another thread.
 * A zeroed struct disk is an empty disk. A pointer into a disk lasts until that disk next changes.
 */
#ifndef HUBRING_DISK_H
#define HUBRING_DISK_H

#include <stdatomic.h>

#include "wire.h"

enum {
    DISK_MAX_CYLINDERS = 255,
    DISK_MAX_HEADS = 2,
    DISK_MAX_TRACKS = DISK_MAX_CYLINDERS * DISK_MAX_HEADS,
    TRACK_MAX_SECTORS = 255,
    /* As disk_size counts. A 2.88 MB floppy fits. Whoever takes input enforces this. */
    DISK_MAX_SIZE = 3 * 1024 * 1024,
};

/* A sector with no data field has HR_MARK_DATA, and no HR_BAD_DATA. */
struct track {
    atomic_uint users;
    unsigned count;
    size_t size; /* of the allocation, which holds the sectors' data too */
    struct hr_sector sectors[];
};

struct disk {
    unsigned cylinders, heads;
    struct track **tracks; /* use disk_track */
};

/* Where a sector is, whatever its ID claims. */
struct place {
    uint8_t cylinder, head, position;
};

struct disk disk_copy(const struct disk *disk);
/* The same sectors with zeros for data, which take no memory. It is only to be read. */
struct disk disk_blanked(const struct disk *disk);
/* Leaves an empty disk. */
void disk_free(struct disk *disk);
/* The memory that its tracks take. */
size_t disk_size(const struct disk *disk);

/* Never NULL: a track that is unformatted, or beyond the disk, has no sectors. */
const struct track *disk_track(const struct disk *disk, unsigned cylinder, unsigned head);
/* The place must exist. */
const struct hr_sector *disk_sector(const struct disk *disk, struct place place);
/* The track's first sector with a good ID whose number is `r`, or NULL. `place` may be NULL. */
const struct hr_sector *disk_find(const struct disk *disk, unsigned cylinder, unsigned head,
                                  unsigned r, struct place *place);

/* Tracks beyond the new shape are dropped, and new ones are unformatted. */
void disk_reshape(struct disk *disk, unsigned cylinders, unsigned heads);
/* Replaces a track with a copy of `sectors`, and grows the disk to hold it. NULL data is zeros. */
void disk_format(struct disk *disk, unsigned cylinder, unsigned head,
                 const struct hr_sector *sectors, unsigned count);
/* Gives a sector the mark (or HR_MARK_KEEP), a good data checksum and its size of `data`. */
void disk_write(struct disk *disk, struct place place, uint8_t mark, const uint8_t *data);
/* Puts a copy of `sector`, ID and all, at a place that exists. */
void disk_replace(struct disk *disk, struct place place, const struct hr_sector *sector);

bool sector_equal(const struct hr_sector *a, const struct hr_sector *b);
/* True if the sector is one repeated byte, or has no data. */
bool sector_is_blank(const struct hr_sector *sector);
bool track_equal(const struct track *a, const struct track *b);
/*
 * Skips the cylinders, from that one on, whose tracks the two share: where one is a changed copy of
 * the other, nearly all. It may give one that neither has.
 */
unsigned disk_skip_shared(const struct disk *a, const struct disk *b, unsigned cylinder);
/* The same shape, and the same sectors in the same order. */
bool disk_equal(const struct disk *a, const struct disk *b);

#endif
