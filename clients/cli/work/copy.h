/*
 * A working copy: a disk as an ordinary file, whose changes become revisions.
 *
 * An emulator's writes reach the file in pieces, so the file is looked at only when it is closed,
 * synced or quiet. It is first tried on a scratch handle. If it decodes and has all its sectors, it
 * is put. Otherwise it may be half written, and waits until it is both closed and quiet: then one
 * that decodes is put, and any other is kept on this computer.
 *
 * Every put builds on the revision that the file came from. If anyone else has changed the disk
 * since, the scratch handle is kept as a new disk, and the copy belongs to that from then on.
 */
#ifndef HUBRING_COPY_H
#define HUBRING_COPY_H

#include "session.h"
#include "spool.h"

enum copy_state {
    COPY_SENT,      /* the server has the file as it is */
    COPY_CHANGED,   /* it has not been looked at since it was written */
    COPY_UNSETTLED, /* it is open, and has lost sectors or does not decode */
    COPY_SPOOLED,   /* it waits for the server */
    COPY_REJECTED,  /* it is closed, and the server will never take it */
};

struct copy {
    struct session *session;
    struct copy *next;
    struct spool spool;
    enum hubring_mode mode;    /* only a writer's changes are sent */
    struct hubring_disk *disk; /* NULL until it can be opened */
    uint64_t number, revision;
    uint64_t sent;   /* the digest of the file at that revision, or 0 if that is in doubt */
    uint64_t queued; /* that of the newest state in the queue, or 0 */
    bool queued_closed;
    bool retouched; /* by clear_own_tab, and not sent since */
    enum copy_state state;
    bool closed;         /* no writer has the file open */
    bool astray;         /* the disk that was opened has gone another way than the file */
    bool purged;         /* the server no longer has it at all */
    bool delayed;        /* the last settled state has not reached the server, and the user knows */
    struct stat written; /* the file, at the last write that was noted */
    moment due;          /* for copy_settle */
    int watch;           /* watch.c's */
    struct phrase why;   /* the last delivery failed */
};

struct copy_source {
    const json_t *disk; /* the API's */
    const char *format; /* NULL for the disk's own container */
    const char *file_name;
    enum hubring_mode mode;
    /* An image that is at hand. If it is still the newest, or the server is away, it is used. */
    struct hr_span image;
    uint64_t revision;
};

/* Gives a status, and leaves the explanation to the caller unless that is HUBRING_IO_ERROR. */
int copy_open(struct session *session, const struct copy_source *source, struct copy **result);
/* Takes over a writer's spool whose hubring has gone. */
struct copy *copy_adopt(struct session *session, struct spool *spool);
/* Frees the disk. What the server lacks stays on this computer, and the user is told where. */
void copy_close(struct copy *copy);
const char *copy_name(const struct copy *copy);
/* Brings a reader's file up to date, in place. */
void copy_follow(struct copy *copy);
/*
 * For a writer's copy with nothing unsent: makes its file that revision of that disk, which the
 * changes then build on. Those to an earlier state of its own disk become a new disk.
 */
bool copy_go_back(struct copy *copy, uint64_t number, uint64_t revision);
/* Makes the changes a new disk, whatever the server would allow. */
bool copy_cut_off(struct copy *copy);
bool copy_save_record(struct copy *copy);
/* Whether the spool has a file, and that is unreadable or has another digest. */
bool file_differs(const struct spool *spool, uint64_t digest);
/* A record's "digest" or "instance". */
uint64_t hex_field(const json_t *record, const char *key);

/* settle.c */

void copy_note_write(struct copy *copy);
void copy_note_close(struct copy *copy);
/* Sends the file at once, if it is whole and the server is there. Otherwise it stays due. */
void copy_offer(struct copy *copy);
/* For a file that is quiet or synced: sends it, or else spools it. */
void copy_settle(struct copy *copy);
void copy_hear(struct copy *copy, unsigned event_kind);

/* tab.c */

/* Makes an image that calls itself write-protected writable. False if there was no need. */
bool clear_own_tab(const char *container, struct hr_writer *image);

/* deliver.c */

enum delivery {
    DELIVERED,
    DELIVERY_INCOMPLETE, /* it decodes, but has lost sectors */
    DELIVERY_REFUSED,    /* the copy's `why` has the cause */
    DELIVERY_DELAYED,    /* likewise */
};

enum origin {
    ORIGIN_UNKNOWN, /* the server is away, or has no such disk */
    ORIGIN_HERE,
    ORIGIN_ELSEWHERE, /* it serves another library, even if at the same address */
};

/* Whether the server has the disk that a copy's spool began with. */
enum origin find_origin(const struct spool *spool, struct server *server);
/* Never 0. */
uint64_t digest_of(struct hr_span image);
/* Makes the image the next revision, or a new disk. With `closed` it may have lost sectors. */
enum delivery copy_deliver(struct copy *copy, struct hr_span image, bool closed);
/* Takes the disk for writing again, at the revision that the file builds on. */
int copy_attach(struct copy *copy);

#endif
