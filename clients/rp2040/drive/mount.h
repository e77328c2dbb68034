/*
 * Keeps the disk in one drive in step with the server: opens it, loads its tracks, sends its queue,
 * and follows swaps. Whatever goes wrong, the answer is to open the disk again, in one of five
 * ways:
 *
 *     no writes queued, no command under way        otherwise
 *                    |                                  |
 *                  DRIVE                              RESUME <-------------------+
 *                    | busy, or not allowed             | refused                |
 *                  FOLLOW                  nothing queued | writes queued        | the new disk
 *                                                   PIN --+-- RESCUE, then KEEP -+
 *
 * The ways on the right let a command end on the disk that it began with. They leave a swap due,
 * which leads back to DRIVE.
 */
#ifndef HUBRING_MOUNT_H
#define HUBRING_MOUNT_H

#include "disk.h"
#include "net/link.h"

enum mount_way {
    WAY_UNDECIDED,
    WAY_DRIVE,  /* what the server's drive holds, for writing */
    WAY_FOLLOW, /* the same, for reading */
    WAY_RESUME, /* the disk that is in RAM, for writing, if nobody else has changed it */
    WAY_PIN,    /* that disk at the revision in RAM, for reading */
    WAY_RESCUE, /* the same as scratch, to take the queue and be kept as a new disk */
};

enum mount_state {
    MOUNT_CLOSED,
    MOUNT_OPENING,
    MOUNT_OPEN, /* also if the drive is empty */
    MOUNT_KEEPING,
};

struct mount {
    struct disk *disk;
    bool failing; /* the server has refused something, and trying again is all that is left */

    enum mount_state state;
    enum mount_way way;
    uint16_t handle;
    uint16_t epoch; /* in every tag, to tell the replies that are meant for an earlier handle */
    bool read_only; /* whatever the disk's tab says */
    bool was_busy;
    bool replaced;
    bool pruned; /* the revision in RAM is gone, so a rescue starts from the newest */
    uint64_t open_at;
    uint64_t requested; /* the tracks that are on their way */
    unsigned requests;
};

/* Makes `disk`, which is all zeros, the empty drive `unit`. */
void mount_start(struct mount *mount, struct disk *disk, unsigned unit);
/* Sends a request if one is due and the link has room. True if it did. */
bool mount_poll(struct mount *mount, struct link *link, uint64_t now);
/* Takes any frame, and ignores those that are not for this drive. */
void mount_receive(struct mount *mount, const struct frame *frame, uint64_t now);
void mount_lose_link(struct mount *mount);

/* Between mount.c, which has the handle, and opening.c, which finds the way to one. */

/* Gives up the handle and all that is on its way. */
void mount_reopen(struct mount *mount, enum mount_way way);
/* Logs the refusal, and starts again after a pause. */
void mount_fail(struct mount *mount, const struct frame *reply, uint64_t now);
/* Chooses the way if that is undecided. */
struct hr_open opening_request(struct mount *mount);
void opening_reply(struct mount *mount, const struct frame *reply, uint64_t now);

#endif
