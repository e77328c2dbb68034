/*
 * Lets any thread wake the event loop. That is uv_async's job, but up to libuv 1.44 the woken loop
 * spins until the sender has left uv_async_send. If it has just taken the sender's core, it spins
 * in vain, and does so for every commit.
 */
#ifndef HUBRING_WAKEUP_H
#define HUBRING_WAKEUP_H

#include <uv.h>

#include "status.h"

struct wakeup {
    uv_poll_t poll; /* its owner closes this, and then calls wakeup_free */
    int descriptor;
    void (*answer)(struct wakeup *wakeup);
};

/* The loop calls `answer` after every wakeup_send, or once for several. A failure leaves nothing
 * open. */
enum status wakeup_init(struct wakeup *wakeup, uv_loop_t *loop,
                        void (*answer)(struct wakeup *wakeup), struct error *error);
void wakeup_send(const struct wakeup *wakeup);
void wakeup_free(struct wakeup *wakeup);

#endif
