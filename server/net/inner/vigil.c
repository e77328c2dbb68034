#include "vigil.h"

#include <sched.h>

#include "alloc.h"

enum {
    MOMENT = 60 * 1000 /* nanoseconds */
};

void vigil_init(struct vigil *vigil, uv_loop_t *loop)
{
    cpu_set_t cores;
    *vigil = (struct vigil){0};
    vigil->worthwhile = sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
    uv_idle_init(loop, &vigil->idle);
}

static void on_idle(uv_idle_t *idle)
{
    if (uv_hrtime() - CONTAINER_OF(idle, struct vigil, idle)->last > MOMENT)
        uv_idle_stop(idle);
}

void vigil_keep(struct vigil *vigil)
{
    if (!vigil->worthwhile)
        return;
    uint64_t now = uv_hrtime();
    if (now - vigil->last <= MOMENT)
        uv_idle_start(&vigil->idle, on_idle);
    vigil->last = now;
}
