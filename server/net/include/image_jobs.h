/*
 * Work on libuv's pool that holds an image file in memory. The wire's and HTTP's start in the order
 * that they came, as many at once as budget.h has room for.
 */
#ifndef HUBRING_IMAGE_JOBS_H
#define HUBRING_IMAGE_JOBS_H

#include <sys/queue.h>
#include <uv.h>

struct hub;

/* The caller's, to be used again once it is done. */
struct image_job {
    uv_work_t work;
    STAILQ_ENTRY(image_job) link;
    struct hub *hub;
    uv_work_cb run;
    uv_after_work_cb done;
};

/* As uv_queue_work. By the end of `done`, what the job still holds must be in another share. */
void image_job_start(struct hub *hub, struct image_job *job, uv_work_cb run, uv_after_work_cb done);

#endif
