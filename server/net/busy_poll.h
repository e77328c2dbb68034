/*
 * Waking a sleeping core takes longer than answering a READ. So while requests follow each other
 * closely, the loop stays awake for a moment after each. A real drive's schedule never starts this,
 * and nor does a machine with one core, where the client needs that moment.
 */
#ifndef HUBRING_BUSY_POLL_H
#define HUBRING_BUSY_POLL_H

#include <stdbool.h>
#include <uv.h>

struct busy_poll {
    uv_idle_t idle; /* its owner closes this */
    bool worthwhile;
    uint64_t last; /* when a request was last answered, in nanoseconds */
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop);
/* A request has been answered from memory. */
void busy_poll_extend(struct busy_poll *busy_poll);

#endif
