/*
 * Sessions: clients that deal in whole images, and have no wire connection. A session may *hold*
 * disks, and is then their writer, just as if it had opened them. Its id is what a wire client
 * calls its instance. What library.h says of threads and memory holds here.
 */
#ifndef HUBRING_LIBRARY_SESSIONS_H
#define HUBRING_LIBRARY_SESSIONS_H

#include "records.h"

struct client;
struct library;

struct session_key {
    uint64_t id;
    uint64_t token; /* its number, or 0 */
};

/* Quick. It takes the place of an earlier session with the same key. */
struct client *library_begin_session(struct library *library, struct session_key key,
                                     struct actor actor);
/* Quick. Frees it, and its disks. */
void library_end_session(struct client *session);

/* The rest give STATUS_BAD_HANDLE if there is no such session. */

struct session_state {
    uint64_t changes; /* grows whenever anything about a disk changes, also across restarts */
    uint64_t *held;   /* but for those that were taken from it; the caller frees the array */
    size_t held_count;
};

/* Quick. */
enum status library_session_state(struct library *library, struct session_key key,
                                  struct session_state *state, struct error *error);
/* As OPEN for writing, where `*revision` is the last that it saw, or 0. It becomes the newest.
 * `holder` is NULL, or the client that the session acts for, as the share does for a machine. */
enum status library_hold(struct library *library, struct session_key key, const char *holder,
                         uint64_t disk, uint64_t *revision, struct error *error);
/* Quick. */
enum status library_release(struct library *library, struct session_key key, uint64_t disk,
                            struct error *error);

#endif
