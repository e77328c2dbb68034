/* Sectors as a format leaves them: filled with one byte, or with two in turn, such as 6D B6. */
#ifndef HUBRING_FILL_H
#define HUBRING_FILL_H

#include "disk.h"

/* How far the change from one disk to another consists of filling. */
struct fill {
    uint16_t pattern; /* that most of the filled sectors got */
    size_t filled;    /* changed sectors that hold nothing else */
    size_t others;    /* changed sectors that got any other data */
    bool blanks_data; /* a sector held data, and holds none */
    bool blanks_track;
};

struct fill fill_between(const struct disk *before, const struct disk *after);
/* False for a sector that is filled, has no data field, or is NULL. */
bool sector_holds_data(const struct hr_sector *sector);
bool track_holds_data(const struct track *track);
/* The sector of `other` that stands for the one at `place` of `disk`, or NULL. */
const struct hr_sector *sector_counterpart(const struct disk *disk, struct place place,
                                           const struct disk *other);

#endif
