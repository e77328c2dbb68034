/*
 * Lets any thread wake the event loop. That is uv_async's job, but up to libuv 1.44 the woken loop
 * spins until the ringer has left uv_async_send. If it has just taken the ringer's core, it spins
 * in vain, and does so for every commit.
 */
#ifndef HUBRING_BELL_H
#define HUBRING_BELL_H

#include <uv.h>

#include "status.h"

struct bell {
    uv_poll_t poll; /* its owner closes this, and then calls bell_free */
    int descriptor;
    void (*answer)(struct bell *bell);
};

/* The loop calls `answer` after every ring, or once for several. A failure leaves nothing open. */
enum status bell_init(struct bell *bell, uv_loop_t *loop, void (*answer)(struct bell *bell),
                      struct error *error);
void bell_ring(const struct bell *bell);
void bell_free(struct bell *bell);

#endif
