/* What a mount knows, and starting it afresh. mount.h has the map. */
#ifndef HUBRING_MOUNT_STATE_H
#define HUBRING_MOUNT_STATE_H

#include "disk.h"

enum open_method {
    OPEN_UNDECIDED,
    OPEN_DRIVE,  /* what the server's drive holds, for writing */
    OPEN_FOLLOW, /* the same, for reading */
    OPEN_RESUME, /* the disk that is in RAM, for writing, if nobody else has changed it */
    OPEN_PIN,    /* that disk at the revision in RAM, for reading */
    OPEN_RESCUE, /* the same as scratch, to take the queue and be kept as a new disk */
};

enum mount_phase {
    MOUNT_CLOSED,
    MOUNT_OPENING,
    MOUNT_OPEN, /* also if the drive is empty */
    MOUNT_KEEPING,
};

struct drive_mount {
    struct mounted_disk *disk;
    bool failing; /* the server has refused something, and trying again is all that is left */

    enum mount_phase phase;
    enum open_method method;
    uint16_t handle;
    uint64_t epoch;   /* of the connection that the handle is on */
    uint16_t attempt; /* in every tag, to tell the replies that are meant for an earlier handle */
    bool read_only;   /* whatever the disk's tab says */
    uint8_t refusal;  /* the status for which it follows the disk, and does not write it */
    bool replaced;
    uint64_t open_at;
    bool has_reported; /* on this connection */
    enum hr_drive_state reported;
};

/* Takes the number, the name and the shape of the disk. */
void mount_identify(struct drive_mount *mount, const struct hr_info *info);
/* Gives up the handle and all that is on its way. */
void mount_reopen(struct drive_mount *mount, enum open_method method);
/* Logs the refusal, and starts again after a pause. */
void mount_fail(struct drive_mount *mount, const struct frame *reply, uint64_t now);

#endif
