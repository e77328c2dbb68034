/* How a DOS numbers a disk's sectors from 0, and how a wire address finds one. */
#ifndef HUBRING_LAYOUT_H
#define HUBRING_LAYOUT_H

#include "disk.h"

/*
 * A zeroed layout belongs to no DOS, and counts whatever sectors the disk has, in cylinder, head
 * and sector-number order.
 */
struct layout {
    uint8_t cylinders;
    uint8_t heads;
    uint8_t sectors;        /* on a track */
    uint8_t first_sector;   /* the lowest sector number */
    uint8_t first_cylinder; /* those before it are skipped, and not among `cylinders` */
    bool double_step;       /* the DOS's cylinder n is the disk's 2n */
    bool numbers_run_on;    /* side 1's sector numbers start where those of side 0 end */
    bool out_and_back;      /* all of side 0, then side 1 from the innermost cylinder outwards */
};

unsigned layout_total(const struct layout *layout);
/* The HR_BY_ID address of logical sector `n`, which must be below layout_total. */
struct hr_address layout_address(const struct layout *layout, unsigned n);
/* Logical sector `n`, or NULL if the disk lacks it. `place` may be NULL. */
const struct hr_sector *layout_find(const struct layout *layout, const struct disk *disk,
                                    unsigned n, struct place *place);
/* The same for any kind of address. */
const struct hr_sector *layout_resolve(const struct layout *layout, const struct disk *disk,
                                       struct hr_address address, struct place *place);

#endif
