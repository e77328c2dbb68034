/* Gathers the library's news from any thread, and tells the live streams a few times a second. */
#ifndef HUBRING_NEWS_H
#define HUBRING_NEWS_H

#include "api.h"

enum {
    BULLETIN_MAX_DISKS = 64 /* beyond that it says "all" */
};

struct bulletin {
    bool all, drives, tokens;
    unsigned disk_count;
    uint64_t disks[BULLETIN_MAX_DISKS];
};

struct newsroom {
    struct api *api;
    uv_mutex_t lock; /* for the next two */
    struct bulletin bulletin;
    bool pending;
    uv_async_t bell;
    uv_timer_t pace, heartbeat;
    uint64_t next_time; /* the earliest for the next bulletin */
};

void newsroom_start(struct newsroom *newsroom, struct api *api);
/* The memory must last until the loop has run out. */
void newsroom_stop(struct newsroom *newsroom);
/* Appends the first event of a stream. */
void newsroom_greet(struct hr_writer *out);

#endif
