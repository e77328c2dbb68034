/*
 * Waking a sleeping core takes longer than answering a READ, and a fifth as long as a quick sync.
 * So the loop stays awake in two cases, neither of which a real drive's schedule brings about:
 *
 *   - For a moment after each READ, while they follow each other closely. Not with one core, where
 *     the client needs that moment.
 *   - Until each commit, while a lone writer sends each WRITE as soon as it has the last reply, and
 *     commits are quick. It gives way to any other thread, and such a delay ends the series.
 */
#ifndef HUBRING_BUSY_POLL_H
#define HUBRING_BUSY_POLL_H

#include <stdbool.h>
#include <uv.h>

/* Times are in nanoseconds. */
struct busy_poll {
    uv_idle_t idle; /* its owner closes this */
    bool has_other_core;
    uint64_t until;
    uint64_t answered;  /* when the last request was */
    uint64_t queued;    /* when the change was that is being committed, or 0 */
    const void *writer; /* whose the last change was */
    unsigned series;    /* quick commits of that writer in a row */
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop);
/* A request has been answered from memory. */
void busy_poll_answered(struct busy_poll *busy_poll);
/* A change has been queued; and it has been committed, or has failed. */
void busy_poll_queued(struct busy_poll *busy_poll, const void *writer);
void busy_poll_committed(struct busy_poll *busy_poll);

#endif
