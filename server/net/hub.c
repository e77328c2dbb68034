#include "hub.h"

#include "alloc.h"
#include "peer.h"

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

void hub_wake(void *context)
{
    struct session *session = context;
    struct hub *hub = session->hub;
    pthread_mutex_lock(&hub->lock);
    if (!session->is_ready && !session->closed) {
        TAILQ_INSERT_TAIL(&hub->ready, session, in_ready);
        session->is_ready = true;
    }
    pthread_mutex_unlock(&hub->lock);
    wakeup_send(&hub->wakeup);
}

static void check_time_limits(struct session *session, uint64_t now)
{
    struct error error;
    if (!session->client && now - session->opened >= HELLO_SECONDS * TICK) {
        error_set(&error, "a client has %d seconds to say HELLO", HELLO_SECONDS);
        session_end(session, (struct hr_header){.op = HR_HELLO}, STATUS_BAD_REQUEST, &error,
                    "it said no HELLO");
    }
    if (session->received + session->sent - session->lent_progress >= STALL_BYTES) {
        session->lent_progress = session->received + session->sent;
        session->lent_since = now;
    }
    if (session->hub->has_starved && session->lent && !session->at_work && !session->ending &&
        now - session->lent_since >= STALL_SECONDS * TICK)
        session->ending = "it held up a large transfer while others waited";
}

/* A client that has handed a long request to a slow network hears nothing until it has arrived. */
static void report_progress(struct session *session)
{
    bool moved = session->received != session->received_by_tick;
    session->received_by_tick = session->received;
    if (!session->granted || session->at_work)
        session->receiving_ticks = 0;
    else if (++session->receiving_ticks > 1 && moved && !queue_rest(&session->output).size) {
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
    bool starved = false;
    LIST_FOREACH (session, &hub->sessions, link) {
        check_time_limits(session, uv_now(hub->loop));
        report_progress(session);
        if (session->transport.descriptor)
            peer_watch(session->transport.descriptor, &session->peer_is_full);
        starved |= session->starved;
        if (session->ending || session->holds_events)
            hub_wake(session);
    }
    hub->has_starved = starved;
}

bool hub_can_lend(struct session *session, size_t size)
{
    struct hub *hub = session->hub;
    session->starved = hub->lent + size >= HUB_MAX_LENT;
    hub->has_starved |= session->starved;
    return !session->starved;
}

void hub_set_lent(struct session *session, size_t size)
{
    struct hub *hub = session->hub;
    bool frees = size < session->lent;
    if (!session->lent)
        session->lent_since = uv_now(hub->loop);
    hub->lent += size - session->lent;
    session->lent = size;
    if (!frees || !hub->has_starved)
        return;
    struct session *other;
    LIST_FOREACH (other, &hub->sessions, link)
        if (other->starved)
            hub_wake(other);
}

bool hub_join(struct hub *hub, struct session *session)
{
    session->hub = hub;
    session->opened = uv_now(hub->loop);
    LIST_INSERT_HEAD(&hub->sessions, session, link);
    hub->users++;
    return ++hub->session_count <= HUB_MAX_SESSIONS;
}

void hub_leave(struct session *session)
{
    struct hub *hub = session->hub;
    LIST_REMOVE(session, link);
    hub->session_count--;
    pthread_mutex_lock(&hub->lock);
    if (session->is_ready)
        TAILQ_REMOVE(&hub->ready, session, in_ready);
    session->closed = true;
    pthread_mutex_unlock(&hub->lock);
}

static void on_closed(uv_handle_t *handle)
{
    struct hub *hub = handle->data;
    if (--hub->users)
        return;
    wakeup_free(&hub->wakeup);
    buffer_free(&hub->scratch);
    free(hub);
}

void hub_drop(struct hub *hub)
{
    if (--hub->users)
        return;
    void *handles[] = {&hub->clock, &hub->wakeup.poll, &hub->busy_poll.idle};
    for (; hub->users < HR_COUNT(handles); hub->users++)
        uv_close(handles[hub->users], on_closed);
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
        .scratch = buffer_new(),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .ready = TAILQ_HEAD_INITIALIZER(hub->ready),
    };
    enum status status = wakeup_init(&hub->wakeup, loop, on_wakeup, error);
    if (status != STATUS_OK) {
        free(hub);
        return status;
    }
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
