#include "busy_poll.h"

#include <sched.h>

#include "alloc.h"

enum {
    MOMENT = 60 * 1000 /* nanoseconds */
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop)
{
    cpu_set_t cores;
    *busy_poll = (struct busy_poll){0};
    busy_poll->worthwhile =
        sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
    uv_idle_init(loop, &busy_poll->idle);
}

static void on_idle(uv_idle_t *idle)
{
    if (uv_hrtime() - CONTAINER_OF(idle, struct busy_poll, idle)->last > MOMENT)
        uv_idle_stop(idle);
}

void busy_poll_extend(struct busy_poll *busy_poll)
{
    if (!busy_poll->worthwhile)
        return;
    uint64_t now = uv_hrtime();
    if (now - busy_poll->last <= MOMENT)
        uv_idle_start(&busy_poll->idle, on_idle);
    busy_poll->last = now;
}
