/* One connection to the server, and the working copies that share it. */
#ifndef HUBRING_SESSION_H
#define HUBRING_SESSION_H

#include <poll.h>

#include "call.h"
#include "clock.h"
#include "hubring.h"

enum {
    /* How long an fsync, or the end of a run or a mount, waits for a server that is away. */
    PATIENCE_MS = 10000,
    RETRY_MS = 500,
};

struct session {
    struct server *server;
    struct hubring *client;
    char *name; /* in the history */
    struct copy *copies;
    bool sluggish; /* the server did not answer: wait for it in the background only */
};

/* "ann@attic (mame)". The caller frees it. NULL if the settings are bad, as has been said. */
char *session_name(struct server *server, const char *program);
/* `instance` is 0, or that of an earlier session, whose disks this one may then take over. */
bool session_open(struct session *session, struct server *server, const char *name,
                  uint64_t instance);
/* Closes the copies that are left. */
void session_close(struct session *session);

/* Whether the server answers. If so, the copies have heard of every change until now. */
bool session_is_online(struct session *session);
/*
 * Waits for one of the caller's descriptors, until `until`, or until the session has something to
 * do. The array must have room for one more. Call session_work after handling them.
 */
void session_wait(struct session *session, struct pollfd *watches, size_t count, moment until);
/* Takes the server's events, and settles the copies that are due. */
void session_work(struct session *session);
/* Settles every copy, and waits a while for the server, or for a signal on `signals`. */
void session_finish(struct session *session, int signals);

/* Blocks the signals that would end the program, and SIGCHLD. Gives their signalfd, or -1. */
int catch_signals(void);
/* Takes the signals that have come. True if any was one that would end the program. */
bool was_told_to_stop(int signals);

#endif
