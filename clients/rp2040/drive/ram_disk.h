/*
 * The disk in one drive, as the computer sees it: all its tracks in RAM, and the changes that the
 * server does not have yet. The head reads and writes it, and a mount keeps it in step.
 *
 * The DOS selects a drive for the length of a command. It looks at the write-protect line only at
 * the start, and holds the allocation map until the end. So a command that began on a writable disk
 * may go on writing whatever the server says meanwhile, and a swap waits for it.
 */
#ifndef HUBRING_RAM_DISK_H
#define HUBRING_RAM_DISK_H

#include "queue.h"

#define TRACK_BIT(cylinder) (UINT64_C(1) << (cylinder))
#define ALL_TRACKS (TRACK_BIT(HR_LASER_TRACKS) - 1)

struct ram_disk {
    struct mounted_disk mounted;
    uint64_t loaded, requested; /* tracks */
    unsigned requests;

    /* The head sets these. */
    unsigned cylinder;
    bool selected;
    bool may_write;
    bool touched;          /* read or written since it was selected */
    unsigned idle_sectors; /* since it was selected or written */

    struct queue queue;
    struct dd20_track tracks[HR_LASER_TRACKS];
};

static inline struct ram_disk *ram_disk_of(struct mounted_disk *mounted)
{
    return (struct ram_disk *)mounted;
}

void ram_disk_select(struct ram_disk *disk, bool selected);
/* The track from which to send a sector now, or NULL to keep quiet. */
const struct dd20_track *ram_disk_turn(struct ram_disk *disk);
/* Takes what the computer has written. */
void ram_disk_change(struct ram_disk *disk, const struct dd20_change *change);

#endif
