/*
 * One drive of the DI40: a DD20, the whole of its disk, and the writes that the server has not.
 *
 * The DOS works from what it read as a command began. So the tracks are replaced only between
 * commands, and only once every write is saved. If the server's disk moves on before that, the
 * writes become a new disk (HUBRING_RESCUE).
 *
 * libhubring would hold writes too, but it tries to connect for each. To spare the emulator those
 * waits, nothing here calls it without a connection, and it is given one write at a time.
 */
#ifndef HUBRING_DI40_DRIVE_H
#define HUBRING_DI40_DRIVE_H

#include "dd20_clocked.h"
#include "hubring_di40.h"

#include <sys/queue.h>

enum {
    NOTICE_SIZE = 1024
};

/* What both drives share. */
struct owner {
    struct hubring *client;
    hubring_di40_notify *notify;
    void *context;
};

enum access {
    ACCESS_WRITE,
    ACCESS_BUSY,    /* the disk has another writer */
    ACCESS_DENIED,  /* the token may only read */
    ACCESS_FOREIGN, /* the disk is of another system */
};

enum reload {
    RELOAD_NEVER,
    RELOAD_AT_USE, /* so that an evicted drive does not snatch its disk back at once */
    RELOAD_AT_REST,
};

/* The disk that the emulator has asked for. Its number outlasts a new name. */
struct choice {
    uint64_t number; /* 0 to take what the server has in the drive */
    uint64_t epoch;
    char name[HR_MAX_STR + 1];
};

struct di40_drive {
    const struct owner *owner;
    unsigned unit;
    struct dd20_clocked dd20;
    struct hubring_di40_drive view;

    struct choice chosen;
    struct hubring_disk *disk; /* NULL if the drive is empty */
    enum access access;
    bool replaced; /* the server's disk is no longer this one */
    enum reload reload;
    int64_t retry_at; /* after a failure, in milliseconds of real time */
    struct dd20_track tracks[HR_LASER_TRACKS];

    bool may_write;    /* the write-protect line has been low since the drive was selected */
    bool awaits_track; /* the machine is waiting on an unformatted track */

    STAILQ_HEAD(, held_write) held;
    unsigned held_count;
    bool handed_over; /* libhubring holds the first of them */
    int stranded;     /* the status that refused a write for good, or 0 */

    /* What the user has been told, so as not to repeat it. */
    bool notified_held, notified_ignored;
    char notified_disk[NOTICE_SIZE];
};

bool drive_is_protected(const struct di40_drive *drive);
/* The tracks as a `vz` image. Gives its size. */
size_t drive_image(const struct di40_drive *drive, uint8_t image[HUBRING_DI40_MAX_IMAGE]);
/* True if the server is there, and no failure is too recent. */
bool drive_may_call(const struct di40_drive *drive);
void drive_back_off(struct di40_drive *drive);

#endif
