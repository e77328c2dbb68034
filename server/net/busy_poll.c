#include "busy_poll.h"

#include "alloc.h"

enum {
    MOMENT = 200 * 1000, /* nanoseconds: a client on another core may have to be woken too */
    QUICK_COMMIT = 800 * 1000,
    SERIES = 8,
    BACK_OFF = 10, /* times as long as another thread kept the core */
};

void busy_poll_init(struct busy_poll *busy_poll, uv_loop_t *loop)
{
    *busy_poll = (struct busy_poll){0};
    uv_idle_init(loop, &busy_poll->idle);
}

static void on_idle(uv_idle_t *idle)
{
    struct busy_poll *busy_poll = CONTAINER_OF(idle, struct busy_poll, idle);
    uint64_t before = uv_hrtime();
    if (before > busy_poll->until || before < busy_poll->not_before) {
        uv_idle_stop(idle);
        return;
    }
    yield_processor();
    uint64_t away = uv_hrtime() - before;
    if (away > QUICK_COMMIT)
        busy_poll->not_before = before + BACK_OFF * away;
}

static void poll_until(struct busy_poll *busy_poll, uint64_t until)
{
    busy_poll->until = until;
    uv_idle_start(&busy_poll->idle, on_idle);
}

void busy_poll_answered(struct busy_poll *busy_poll)
{
    uint64_t now = uv_hrtime();
    if (now - busy_poll->answered <= MOMENT)
        poll_until(busy_poll, now + MOMENT);
    busy_poll->answered = now;
}

void busy_poll_queued(struct busy_poll *busy_poll, const void *writer)
{
    uint64_t now = busy_poll->queued = uv_hrtime();
    if (writer != busy_poll->writer || now - busy_poll->answered > MOMENT)
        busy_poll->series = 0;
    busy_poll->writer = writer;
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
    else
        poll_until(busy_poll, now + MOMENT);
}
