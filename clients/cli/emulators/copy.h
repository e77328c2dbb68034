/*
 * A working copy: a disk as an ordinary file in the spool, and its hold on the disk.
 *
 * The spool's record says which disk and revision the file builds on. Once anyone else has changed
 * or taken that disk, the copy has *diverged*: its changes become a new disk, which it belongs to
 * from then on. changes.h decides when the file is sent.
 */
#ifndef HUBRING_COPY_H
#define HUBRING_COPY_H

#include "session.h"
#include "spool.h"

enum copy_mode {
    COPY_WRITE, /* only this one's changes are sent */
    COPY_READ,
    COPY_SCRATCH,
};

enum copy_state {
    COPY_SENT,       /* the server has the file as it is */
    COPY_CHANGED,    /* it has not been looked at since it was written */
    COPY_INCOMPLETE, /* it is open, and has lost sectors or does not decode */
    COPY_SPOOLED,    /* it waits for the server */
    COPY_REJECTED,   /* it is closed, and the server will never take it */
};

struct copy {
    struct session *session;
    struct copy *next;
    struct spool spool;
    enum copy_mode mode;
    json_t *disk; /* {"id": N}, for requests */
    long long revision;
    unsigned held_on; /* the session's connection on which it took the disk, or 0 */
    bool diverged;    /* from the disk that was opened */
    bool uploaded;    /* at least once */

    enum copy_state state;
    uint64_t sent;   /* the digest of the file at that revision, or 0 if that is in doubt */
    uint64_t queued; /* that of the newest state in the queue, or 0 */
    bool queued_closed;
    bool closed;         /* no writer has the file open */
    bool delayed;        /* the last state has not reached the server, and the user knows */
    int error;           /* the errno for a file that no further write will make fit to send */
    struct stat written; /* the file, at the last write that was noted */
    moment due;          /* for copy_sync */
    int watch;           /* watch.c's */
    struct phrase why;   /* the last upload failed */
};

/* Of a disk's record: its tab is set, or the server says that this caller may not write it. */
bool disk_is_write_protected(const json_t *disk);

const char *copy_name(const struct copy *copy);
long long copy_number(const struct copy *copy);
/* NULL unless the copy is in another container than its disk. */
const char *copy_format(const struct copy *copy);
/* The session's copy that writes to that disk, or NULL. */
const struct copy *copy_of_disk(const struct session *session, long long number);
/* Whether its next change becomes a new disk, whatever the server would allow. */
bool copy_must_fork(const struct copy *copy);
bool copy_set_must_fork(struct copy *copy);
/* From a session's state: a disk's number and revision mean nothing without library and epoch. */
void copy_set_identity(struct copy *copy, const json_t *state);
bool copy_save_record(struct copy *copy);
/* Records the disk and revision that the file now builds on. `fork` is NULL, or its new disk. */
void copy_note_stored(struct copy *copy, const json_t *fork, long long revision);

/*
 * Just after session_is_online: takes the disk again if need be, or finds that the copy has
 * diverged. False, with `why`, if the server cannot tell yet.
 */
bool copy_check_hold(struct copy *copy);
/* Takes the disk as it now is. Gives its revision, or 0 with the cause in the session's reply. */
long long copy_hold(struct copy *copy);
void copy_release(struct copy *copy);
/* Releases the disk, and makes the file build on another, or on an earlier revision. */
void copy_move_to(struct copy *copy, long long number, long long revision);

#endif
