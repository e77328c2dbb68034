#include "session.h"

#include "alloc.h"
#include "dispatch.h"
#include "log.h"
#include "text.h"

/* A request on the pool keeps its claim, for its payload or its reply. */
static void settle_claim(struct session *session)
{
    struct frame_claim *claim = &session->claim;
    if (!claim->held || session->on_pool || session->arriving > SMALL_FRAME)
        return;
    size_t output = session->output.bytes.size;
    size_t needed = output <= SMALL_FRAME ? 0 : output < claim->held ? output : claim->held;
    frame_memory_set(&session->hub->frames, claim, needed);
}

static void advance(struct session *session)
{
    if (session->client && !session->ending)
        session->ending = client_token_end(session->client);
    if (!session->just_granted) /* so that its next large frame waits its turn */
        settle_claim(session);
    session->just_granted = false;
    if (!session->ending)
        dispatch(session);

    settle_claim(session);
    bool waiting =
        session->on_pool || session->pending_count || session->claim.wanted || session->blocked;
    if (session->input_ended && !waiting && !session->output.bytes.size && !session->ending)
        session->ending = "it hung up";
}

void session_take_turn(struct session *session)
{
    unsigned pending = session->pending_count;
    advance(session);
    if (session->pending_count < pending)
        busy_poll_committed(&session->hub->busy_poll);
    session->transport.wake(session->transport.context);
}

static void destroy(struct session *session)
{
    if (session->client)
        client_leave(session->client);
    frame_memory_set(&session->hub->frames, &session->claim, 0);
    hub_drop(session->hub);
    buffer_free(&session->input.bytes);
    buffer_free(&session->output.bytes);
    free(session->pending);
    free(session);
}

static void resume(struct session *session)
{
    session->on_pool = false;
    session->arriving = 0;
    if (session->closed)
        destroy(session);
    else
        session_take_turn(session);
}

void session_refuse(struct session *session, const char *message)
{
    struct error error;
    error_set(&error, "%s", message);
    dispatch_end(session, (struct hr_header){.op = HR_HELLO}, STATUS_TOO_LARGE, &error,
                 "there were too many");
}

struct session *session_open(struct hub *hub, const struct transport *transport)
{
    struct session *session = xcalloc(1, sizeof *session);
    session->transport = *transport;
    session->resume = resume;
    session->input.bytes = session->output.bytes = buffer_new();
    TEXT_SET(session->peer, transport->peer);
    if (!hub_join(hub, session)) {
        struct error error;
        error_set(&error, "the server takes %d connections at once", HUB_MAX_SESSIONS);
        session_refuse(session, error.message);
    }
    return session;
}

void session_close(struct session *session, const char *why)
{
    if (session->client)
        log_line("%s: \"%s\" left: %s", session->peer,
                 ACTOR_LABEL(client_name(session->client), client_member(session->client)),
                 session->ending ? session->ending : why);
    else if (session->last_refusal == STATUS_OK)
        log_line("%s: left without a HELLO", session->peer);
    hub_leave(session);
    if (!session->on_pool)
        destroy(session);
}

void session_receive(struct session *session, struct hr_span bytes)
{
    if (session->ending)
        return;
    size_t skipped = bytes.size < session->skipping ? bytes.size : session->skipping;
    session->skipping -= skipped;
    session->received += bytes.size;
    hr_put_span(&session->input.bytes, hr_span_at(bytes, skipped, bytes.size - skipped));
    if (session->client && !session->on_pool)
        client_heard(session->client);
    advance(session);
    if (session->pending_count)
        busy_poll_queued(&session->hub->busy_poll, session);
    else if (!session->on_pool)
        busy_poll_answered(&session->hub->busy_poll);
}

void session_receive_end(struct session *session)
{
    session->input_ended = true;
    advance(session);
}

size_t session_input_room(const struct session *session)
{
    size_t room = hub_allowance(session->hub), here = byte_queue_rest(&session->input).size;
    if (!session->on_pool && session->arriving > room)
        room = session->arriving;
    return session->ending || session->input_ended || here >= room ? 0 : room - here;
}

bool session_wants_input(const struct session *session)
{
    return session_input_room(session) > 0;
}

size_t session_unserved(const struct session *session)
{
    return byte_queue_rest(&session->input).size;
}

struct hr_span session_output(const struct session *session)
{
    return byte_queue_rest(&session->output);
}

void session_sent(struct session *session, size_t size)
{
    byte_queue_use(&session->output, size, hub_allowance(session->hub));
    session->sent += size;
    advance(session);
}

bool session_is_over(const struct session *session)
{
    return session->ending != NULL;
}
