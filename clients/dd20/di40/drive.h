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

struct drive {
    const struct owner *owner;
    unsigned unit;
    struct dd20_clocked dd20;
    struct hubring_di40_drive view;

    uint64_t chosen;           /* the number of the disk to use, or 0 for the server's choice */
    struct hubring_disk *disk; /* NULL if the drive is empty */
    enum access access;
    bool replaced; /* the server's disk is no longer this one */
    enum reload reload;
    int64_t retry_at; /* after a failure, in milliseconds of real time */
    struct dd20_track tracks[HR_LASER_TRACKS];

    bool may_write; /* the write-protect line has been low since the drive was selected */
    bool starved;   /* the machine is waiting on an unformatted track */

    STAILQ_HEAD(, held_write) held;
    unsigned held_count;
    bool handed_over; /* libhubring holds the first of them */
    int stranded;     /* the status that refused a write for good, or 0 */

    /* What the user has been told, so as not to repeat it. */
    bool told_held, told_ignored;
    char told_disk[NOTICE_SIZE];
};

/* notices.c */

/* The text is about drive `unit`, or with 0 about the server. */
__attribute__((format(printf, 4, 5))) void tell(const struct owner *owner, unsigned kind,
                                                unsigned unit, const char *format, ...);
/* These two say nothing if they would repeat themselves. */
void tell_disk(struct drive *drive);
void tell_unreadable(struct drive *drive);

/* drive.c */

void drive_init(struct drive *drive, const struct owner *owner, unsigned unit, uint32_t hertz);
void drive_close(struct drive *drive);
bool drive_is_protected(const struct drive *drive);
void drive_take_event(struct drive *drive, const struct hubring_event *event);
/* Loads the disk anew if that is due. `in_use` says that the machine is about to read it. */
void drive_refresh(struct drive *drive, bool in_use);
/* True if the server is there, and no failure is too recent. */
bool drive_may_call(const struct drive *drive);
void drive_back_off(struct drive *drive);

/* writes.c */

void writes_take(struct drive *drive, const struct dd20_change *change);
/* HUBRING_OK if nothing is left unsaved. */
int writes_send(struct drive *drive);
bool writes_unsaved(const struct drive *drive);
void writes_drop(struct drive *drive);

#endif
