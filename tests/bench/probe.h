/*
 * An emulator that READs and WRITEs at a steady pace, and notes how long each takes. A request that
 * an earlier one held up is timed from when it was due, so a stall counts for all that it delays.
 */
#ifndef HUBRING_PROBE_H
#define HUBRING_PROBE_H

#include <stdatomic.h>

#include "peer.h"

enum request_kind {
    READS,
    WRITES,
    REQUEST_KINDS,
};

/* In milliseconds. The caller frees the values. */
struct samples {
    double *values;
    size_t count;
};

struct probe {
    struct prober {
        enum request_kind kind;
        struct peer peer;
        struct samples *samples;
        pthread_t thread;
        _Atomic double end; /* 0 until it is to stop */
    } probers[REQUEST_KINDS];
};

/* Adds to the samples until it is stopped. */
void probe_start(struct probe *probe, const struct server *server, uint64_t disk,
                 struct samples samples[REQUEST_KINDS]);
/* Waits for every request that is due by now. */
void probe_stop(struct probe *probe);

#endif
