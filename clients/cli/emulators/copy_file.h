/* A working copy's beginning and end, and what the server puts in its file. */
#ifndef HUBRING_COPY_FILE_H
#define HUBRING_COPY_FILE_H

#include "copy.h"

struct copy_source {
    const json_t *disk; /* the API's */
    const char *format; /* NULL for the disk's own container */
    const char *extension;
    enum copy_mode mode;
    const char *client; /* who it is for, or NULL for the session itself */
    /* An image that is at hand. It is used if the server is away, or if it is the newest... */
    struct hr_span image;
    long long revision;
    const json_t *seen_in; /* the session's state when the image was had */
    bool may_be_protected; /* ...and cannot have its container's write-protect byte set */
};

/* Gives 0, or says why not and gives an errno: EACCES if the disk may only be read. */
int copy_open(struct session *session, const struct copy_source *source, struct copy **result);
/* Takes over a writer's spool whose hubring has gone. */
struct copy *copy_adopt(struct session *session, struct spool *spool);
/* Frees the disk. What the server lacks stays on this computer, and the user is told where. */
void copy_close(struct copy *copy);

/* Just after session_is_online: brings a reader's file up to date, in place. */
bool copy_follow(struct copy *copy);
/*
 * For a writer's copy with nothing unsent: makes its file that revision of that disk, which the
 * changes then build on. Those to an earlier state of its own disk become a new disk.
 */
bool copy_go_back(struct copy *copy, long long number, long long revision);

#endif
