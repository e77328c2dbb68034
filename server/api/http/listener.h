/*
 * The listening socket. It is not left to libwebsockets, which in some versions listens on every
 * address, ignores a port that is in use, and spins when descriptors run out.
 */
#ifndef HUBRING_LISTENER_H
#define HUBRING_LISTENER_H

#include <uv.h>

#include "endpoint.h"
#include "status.h"

struct listener {
    /* Set by the owner. `accept` takes over the descriptor. */
    void (*accept)(struct listener *listener, int descriptor, const char *peer);
    struct hr_span last_words; /* for a client that there is no descriptor for */

    unsigned port;
    bool open, held;
    int socket;
    int spare; /* given up for a moment to turn such a client away */
    uv_poll_t poll;
    uv_timer_t rest;
};

enum status listener_start(struct listener *listener, uv_loop_t *loop, const char *address,
                           unsigned port, struct error *error);
/* While it is held, new connections wait in the kernel's queue. */
void listener_hold(struct listener *listener, bool held);
/* The memory must last until the loop has run out. */
void listener_stop(struct listener *listener);

#endif
