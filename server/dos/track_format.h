/* Regular tracks: making them, and recognising them. */
#ifndef HUBRING_TRACK_FORMAT_H
#define HUBRING_TRACK_FORMAT_H

#include "layout.h"

/* How a DOS formats a track. */
struct track_format {
    uint8_t size;  /* the size code: 0 or 1 */
    uint8_t flags; /* HR_DOUBLE_DENSITY or 0 */
    uint8_t step;  /* between the numbers of neighbours; it shares no factor with their count */
    uint8_t fill;
};

/* Formats every track of a layout that starts at cylinder 0, with no double step. */
void format_tracks(struct disk *disk, const struct layout *layout, struct track_format format);
/*
 * Whether most formatted tracks are as in the layout: sectors of this size code under its numbers,
 * with at most two missing, and no others.
 */
bool is_formatted_as(const struct disk *disk, const struct layout *layout, unsigned size);
/* One more than the last cylinder that has sectors on this side. */
unsigned formatted_cylinders(const struct disk *disk, unsigned head);

#endif
