/* Regular tracks: making them, and recognising them. */
#ifndef HUBRING_SHAPE_H
#define HUBRING_SHAPE_H

#include "layout.h"

/* How a DOS formats a track. */
struct blank {
    uint8_t size;  /* the size code: 0 or 1 */
    uint8_t flags; /* HR_DOUBLE_DENSITY or 0 */
    uint8_t step;  /* between the numbers of neighbours; it shares no factor with their count */
    uint8_t fill;
};

/* Formats every track of a layout that starts at cylinder 0, with no double step. */
void shape_format(struct disk *disk, const struct layout *layout, struct blank blank);
/*
 * Whether most formatted tracks are as in the layout: sectors of this size code under its numbers,
 * with at most two missing, and no others.
 */
bool shape_fits(const struct disk *disk, const struct layout *layout, unsigned size);
/* One more than the last cylinder that has sectors on this side. */
unsigned shape_cylinders(const struct disk *disk, unsigned head);

#endif
