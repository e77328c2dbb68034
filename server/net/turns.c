/* Gives sessions their turns, when other threads wake them and once a second. */
#include "alloc.h"
#include "dispatch.h"
#include "peer.h"
#include "session.h"

enum {
    TICK = 1000, /* milliseconds */
    HELLO_SECONDS = 10,
    STALL_SECONDS = 5,
    STALL_BYTES = 64 * 1024, /* a transfer that moves less in that time has stalled */
};

static struct session *next_ready(struct hub *hub)
{
    pthread_mutex_lock(&hub->lock);
    struct session *session = TAILQ_FIRST(&hub->ready);
    if (session) {
        TAILQ_REMOVE(&hub->ready, session, in_ready);
        session->is_ready = false;
    }
    pthread_mutex_unlock(&hub->lock);
    return session;
}

static void on_wakeup(struct wakeup *wakeup)
{
    /* Those that are woken again meanwhile wait for the next round, so that sockets get their turn.
     */
    struct hub *hub = CONTAINER_OF(wakeup, struct hub, wakeup);
    struct session *session;
    for (unsigned turns = hub->session_count; turns && (session = next_ready(hub)); turns--)
        session_take_turn(session);
}

static void check_time_limits(struct session *session, uint64_t now)
{
    struct error error;
    if (!session->client && now - session->opened >= HELLO_SECONDS * TICK) {
        error_set(&error, "a client has %d seconds to say HELLO", HELLO_SECONDS);
        dispatch_end(session, (struct hr_header){.op = HR_HELLO}, STATUS_BAD_REQUEST, &error,
                     "it said no HELLO");
    }
    if (session->on_pool || session->received + session->sent - session->moved >= STALL_BYTES) {
        session->moved = session->received + session->sent;
        session->moved_at = now;
    }
    if (frame_memory_has_waiters(&session->hub->frames) && session->claim.held &&
        !session->ending && now - session->moved_at >= STALL_SECONDS * TICK)
        session->ending = "it held up a large transfer while others waited";
}

/* A client that has handed a long request to a slow network hears nothing until it has arrived. */
static void report_progress(struct session *session)
{
    bool moved = session->received != session->received_by_tick;
    session->received_by_tick = session->received;
    if (session->arriving <= SMALL_FRAME || session->on_pool)
        session->receiving_ticks = 0;
    else if (++session->receiving_ticks > 1 && moved && !byte_queue_rest(&session->output).size) {
        struct hr_writer *output = &session->output.bytes;
        size_t start = hr_begin_frame(output, (struct hr_header){.op = HR_EVENT});
        hr_put_event(output, (struct hr_event){.kind = HR_EVENT_RECEIVING});
        hr_end_frame(output, start);
        hub_wake(session);
    }
}

static void on_tick(uv_timer_t *clock)
{
    struct hub *hub = clock->data;
    struct session *session;
    LIST_FOREACH (session, &hub->sessions, link) {
        check_time_limits(session, uv_now(hub->loop));
        report_progress(session);
        if (session->transport.descriptor)
            peer_watch(session->transport.descriptor, &session->peer_is_full);
        if (session->ending || session->holds_events)
            hub_wake(session);
    }
}

static void on_granted(struct frame_claim *claim)
{
    struct session *session = CONTAINER_OF(claim, struct session, claim);
    session->just_granted = true;
    session->moved_at = uv_now(session->hub->loop);
    hub_wake(session);
}

enum status hub_open(uv_loop_t *loop, struct library *library, bool require_token,
                     struct hub **opened, struct error *error)
{
    struct hub *hub = xcalloc(1, sizeof *hub);
    *hub = (struct hub){
        .loop = loop,
        .library = library,
        .require_token = require_token,
        .users = 1,
        .image_jobs = STAILQ_HEAD_INITIALIZER(hub->image_jobs),
        .scratch = buffer_new(),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .ready = TAILQ_HEAD_INITIALIZER(hub->ready),
    };
    enum status status = wakeup_init(&hub->wakeup, loop, on_wakeup, error);
    if (status != STATUS_OK) {
        free(hub);
        return status;
    }
    frame_memory_init(&hub->frames, on_granted);
    uv_timer_init(loop, &hub->clock);
    busy_poll_init(&hub->busy_poll, loop);
    hub->clock.data = hub->wakeup.poll.data = hub->busy_poll.idle.data = hub;
    uv_timer_start(&hub->clock, on_tick, TICK, TICK);
    *opened = hub;
    return STATUS_OK;
}

void hub_close(struct hub *hub)
{
    hub_drop(hub);
}
