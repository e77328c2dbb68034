/*
 * To sleep and be woken takes longer than to answer a READ, and a fifth as long as a quick sync.
 * So the loop stays awake in two cases, neither of which a real drive's schedule brings about:
 *
 *   - For a moment after each reply, while requests follow their replies that closely.
 *   - Until each commit, while a lone writer does so, and commits are quick.
 *
 * Meanwhile it gives way to any thread that wants its core: the client, or the commit thread. If
 * one keeps that for long, the machine is busy, and the loop sleeps as usual for a while.
 */
#ifndef HUBRING_BUSY_POLL_H
#define HUBRING_BUSY_POLL_H

#include <stdbool.h>
#include <uv.h>

/* Times are in nanoseconds. */
struct busy_poll {
    uv_idle_t idle; /* its owner closes this */
    uint64_t until, not_before;
    uint64_t answered;  /* when the last request was */
    uint64_t queued;    /* when the last change was */
    const void *writer; /* whose that was */
    unsigned series;    /* quick commits of that writer in a row */
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop);
/* A request has been answered from memory. */
void busy_poll_answered(struct busy_poll *busy_poll);
/* A change has been queued; and it has been committed, or has failed. */
void busy_poll_queued(struct busy_poll *busy_poll, const void *writer);
void busy_poll_committed(struct busy_poll *busy_poll);

#endif
