/* The library's events that the live streams have yet to be told. */
#ifndef HUBRING_EVENT_BATCH_H
#define HUBRING_EVENT_BATCH_H

#include "api.h"

enum {
    EVENT_BATCH_MAX_DISKS = 64 /* beyond that it says "all" */
};

struct event_batch {
    bool all, drives, tokens, activity;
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

#endif
