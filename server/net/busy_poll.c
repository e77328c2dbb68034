#include "busy_poll.h"

#include <sched.h>

#include "alloc.h"

enum {
    MOMENT = 60 * 1000,       /* nanoseconds */
    WRITER_TURN = 200 * 1000, /* from a reply to the next change, if the client had to be woken */
    QUICK_COMMIT = 800 * 1000,
    SERIES = 8,
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop)
{
    cpu_set_t cores;
    *busy_poll = (struct busy_poll){0};
    busy_poll->has_other_core =
        sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
    uv_idle_init(loop, &busy_poll->idle);
}

static void on_idle(uv_idle_t *idle)
{
    struct busy_poll *busy_poll = CONTAINER_OF(idle, struct busy_poll, idle);
    if (uv_hrtime() > busy_poll->until)
        uv_idle_stop(idle);
    else if (busy_poll->queued)
        sched_yield(); /* the commit thread may need this core */
}

static void poll_until(struct busy_poll *busy_poll, uint64_t until)
{
    busy_poll->until = until;
    uv_idle_start(&busy_poll->idle, on_idle);
}

void busy_poll_answered(struct busy_poll *busy_poll)
{
    if (!busy_poll->has_other_core)
        return;
    uint64_t now = uv_hrtime();
    if (now - busy_poll->answered <= MOMENT)
        poll_until(busy_poll, now + MOMENT);
    busy_poll->answered = now;
}

void busy_poll_queued(struct busy_poll *busy_poll, const void *writer)
{
    uint64_t now = uv_hrtime();
    if (writer != busy_poll->writer || now - busy_poll->answered > WRITER_TURN)
        busy_poll->series = 0;
    busy_poll->writer = writer;
    busy_poll->queued = now;
    if (busy_poll->series == SERIES)
        poll_until(busy_poll, now + QUICK_COMMIT);
}

void busy_poll_committed(struct busy_poll *busy_poll)
{
    uint64_t now = busy_poll->answered = uv_hrtime();
    if (now - busy_poll->queued > QUICK_COMMIT)
        busy_poll->series = 0;
    else if (busy_poll->series < SERIES)
        busy_poll->series++;
    busy_poll->queued = 0;
    if (busy_poll->series == SERIES && busy_poll->has_other_core)
        poll_until(busy_poll, now + WRITER_TURN);
    else
        uv_idle_stop(&busy_poll->idle);
}
