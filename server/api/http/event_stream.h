/* Gathers the library's events from any thread, and tells the live streams a few times a second. */
#ifndef HUBRING_EVENT_STREAM_H
#define HUBRING_EVENT_STREAM_H

#include "api.h"

enum {
    EVENT_BATCH_MAX_DISKS = 64 /* beyond that it says "all" */
};

struct event_batch {
    bool all, drives, tokens;
    unsigned disk_count;
    uint64_t disks[EVENT_BATCH_MAX_DISKS];
};

struct event_stream {
    struct api *api;
    uv_mutex_t lock; /* for the next two */
    struct event_batch batch;
    bool pending;
    uv_async_t wakeup;
    uv_timer_t pace, heartbeat;
    uint64_t next_time; /* the earliest for the next batch */
};

void event_stream_start(struct event_stream *event_stream, struct api *api);
/* The memory must last until the loop has run out. */
void event_stream_stop(struct event_stream *event_stream);
/* Appends the first event of a stream. */
void event_stream_greet(struct hr_writer *out);

#endif
