#include "lanes.h"

#include <assert.h>

#include "alloc.h"

enum {
    QUERY_THREADS = 2
};

static_assert(QUERY_THREADS + LANE_COUNT - 1 == API_POOL_THREADS, "the other lanes have one each");

static void on_run(uv_work_t *work)
{
    struct lane_job *job = CONTAINER_OF(work, struct lane_job, on_pool.work);
    job->run(job);
}

static void on_done(uv_work_t *work, int cancelled)
{
    (void)cancelled;
    struct lane_job *job = CONTAINER_OF(work, struct lane_job, on_pool.work);
    if (job->lane != LANE_UPKEEP)
        job_leave(job);
    job->done(job);
}

static void send_to_pool(struct lane_job *job)
{
    if (job->holds_image)
        image_job_start(job->lanes->hub, &job->on_pool, on_run, on_done);
    else
        uv_queue_work(job->lanes->loop, &job->on_pool.work, on_run, on_done);
}

static void advance(struct lanes *lanes, enum lane lane)
{
    struct queue *queue = &lanes->queues[lane];
    struct lane_job *job = queue->first;
    if (!job || queue->taken == (lane == LANE_QUERY ? QUERY_THREADS : 1))
        return;
    queue->first = job->next;
    queue->taken++;
    job->has_place = true;
    send_to_pool(job);
}

void job_start(struct lane_job *job, enum lane lane)
{
    assert(lane < LANE_COUNT);
    if (job->has_place && job->lane == lane) {
        send_to_pool(job);
        return;
    }
    job_leave(job);
    job->lane = lane;
    job->next = NULL;
    struct queue *queue = &job->lanes->queues[lane];
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
    advance(job->lanes, lane);
}

bool job_cancel(struct lane_job *job)
{
    if (job->has_place)
        return false;
    struct queue *queue = &job->lanes->queues[job->lane];
    struct lane_job *before = NULL, **link = &queue->first;
    for (; *link != job; link = &before->next)
        before = *link;
    *link = job->next;
    if (queue->last == job)
        queue->last = before;
    return true;
}

void job_leave(struct lane_job *job)
{
    if (!job->has_place)
        return;
    job->has_place = false;
    job->lanes->queues[job->lane].taken--;
    advance(job->lanes, job->lane);
}
