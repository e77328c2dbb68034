/* Queues in front of libuv's pool, so that HTTP never takes the threads that the wire needs. */
#ifndef HUBRING_LANES_H
#define HUBRING_LANES_H

#include "image_jobs.h"
#include "routes/call.h"

struct lanes {
    uv_loop_t *loop;
    struct hub *hub;
    struct queue {
        unsigned taken;
        struct lane_job *first, *last;
    } queues[LANE_COUNT];
};

/* The caller's. It starts out zeroed but for `lanes`, and may be used again once it is done. */
struct lane_job {
    struct lanes *lanes;
    void (*run)(struct lane_job *job);  /* on the pool */
    void (*done)(struct lane_job *job); /* then on the loop */
    bool holds_image;

    struct image_job on_pool;
    enum lane lane;
    bool has_place;
    struct lane_job *next;
};

void job_start(struct lane_job *job, enum lane lane);
/* Takes a job that was started out of its queue. False if it has reached the pool. */
bool job_cancel(struct lane_job *job);
/* A job that ran in LANE_UPKEEP keeps its place there until this, or a start in another lane. */
void job_leave(struct lane_job *job);

#endif
