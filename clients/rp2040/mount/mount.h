/*
 * Keeps the disk in one drive in step with the server: opens it, loads its tracks, sends its queue,
 * and follows swaps. Whatever goes wrong, the answer is to open the disk again, by one of five
 * methods:
 *
 *     no writes queued, no command under way        otherwise
 *                    |                                  |
 *                  DRIVE                              RESUME <-------------------+
 *                    | busy, evicted or not allowed     | refused                |
 *                  FOLLOW                  nothing queued | writes queued        | the new disk
 *                                                   PIN --+-- RESCUE, then KEEP -+
 *
 * Those on the right let a command end on the disk that it began with. They leave a swap due,
 * which leads back to DRIVE.
 */
#ifndef HUBRING_MOUNT_H
#define HUBRING_MOUNT_H

#include "mount_state.h"

/* Makes `disk` the empty drive `unit`. */
void mount_start(struct drive_mount *mount, struct mounted_disk *disk, unsigned unit);
/* Sends a request if one is due and the link has room. True if it did. */
bool mount_poll(struct drive_mount *mount, struct link *link, uint64_t now);
/* Takes any frame, and ignores those that are not for this drive. */
void mount_receive(struct drive_mount *mount, const struct frame *frame, uint64_t now);
void mount_lose_link(struct drive_mount *mount);

#endif
