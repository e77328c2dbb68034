#include "image_jobs.h"

#include "alloc.h"
#include "hub.h"

static bool has_room(const struct hub *hub)
{
    size_t others = (size_t)hub->image_jobs_running * BUDGET_IMAGE_JOB;
    return !others || others + library_memory(hub->library) <= BUDGET_DISKS;
}

static void on_done(uv_work_t *work, int cancelled);

static void advance(struct hub *hub)
{
    for (struct image_job *job; (job = STAILQ_FIRST(&hub->image_jobs)) && has_room(hub);) {
        STAILQ_REMOVE_HEAD(&hub->image_jobs, link);
        hub->image_jobs_running++;
        uv_queue_work(hub->loop, &job->work, job->run, on_done);
    }
}

static void on_done(uv_work_t *work, int cancelled)
{
    struct image_job *job = CONTAINER_OF(work, struct image_job, work);
    struct hub *hub = job->hub;
    job->done(work, cancelled);
    hub->image_jobs_running--;
    advance(hub);
    hub_drop(hub);
}

void image_job_start(struct hub *hub, struct image_job *job, uv_work_cb run, uv_after_work_cb done)
{
    job->hub = hub;
    job->run = run;
    job->done = done;
    hub->users++;
    STAILQ_INSERT_TAIL(&hub->image_jobs, job, link);
    advance(hub);
}
