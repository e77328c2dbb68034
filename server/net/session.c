/* A session's life and its buffers. */
#include "hub.h"

#include "alloc.h"
#include "log.h"
#include "text.h"

struct hr_span queue_rest(const struct queue *queue)
{
    return hr_span_at(hr_written(&queue->bytes), queue->used, queue->bytes.size - queue->used);
}

void queue_use(struct queue *queue, size_t size)
{
    queue->used += size;
    struct hr_span rest = queue_rest(queue);
    if (rest.size > queue->used)
        return;
    if (queue->bytes.capacity > 2 * SESSION_ALLOWANCE) { /* give the memory back */
        struct hr_writer smaller = buffer_new();
        hr_put_span(&smaller, rest);
        buffer_free(&queue->bytes);
        queue->bytes = smaller;
    } else {
        hr_drop(&queue->bytes, queue->used);
    }
    queue->used = 0;
}

static void advance(struct session *session)
{
    if (session->client && client_is_revoked(session->client) && !session->ending)
        session->ending = "its token was revoked";
    if (!session->ending)
        dispatch(session);

    size_t output = session->output.bytes.size;
    hub_set_lent(session, session->granted + (output > 2 * SESSION_ALLOWANCE ? output : 0));
    bool waiting =
        session->at_work || session->pending_count || session->starved || session->blocked;
    if (session->input_ended && !waiting && output == 0 && !session->ending)
        session->ending = "it hung up";
}

void session_take_turn(struct session *session)
{
    advance(session);
    session->transport.wake(session->transport.context);
}

void session_end(struct session *session, struct hr_header header, enum status status,
                 const struct error *error, const char *why)
{
    if (session->ending)
        return;
    dispatch_reply(session, header, status, hr_span_of(NULL, 0), error);
    session->ending = why;
}

struct session *session_open(struct hub *hub, const struct transport *transport)
{
    struct session *session = xcalloc(1, sizeof *session);
    session->transport = *transport;
    session->input.bytes = session->output.bytes = buffer_new();
    TEXT_SET(session->peer, transport->peer);
    if (!hub_join(hub, session)) {
        struct error error;
        error_set(&error, "the server takes %d connections at once", HUB_MAX_SESSIONS);
        session_end(session, (struct hr_header){.op = HR_HELLO}, STATUS_TOO_LARGE, &error,
                    "there were too many");
    }
    return session;
}

static void destroy(struct session *session)
{
    if (session->client)
        client_leave(session->client);
    hub_set_lent(session, 0);
    hub_drop(session->hub);
    buffer_free(&session->input.bytes);
    buffer_free(&session->output.bytes);
    free(session->pending);
    free(session);
}

void session_close(struct session *session, const char *why)
{
    if (session->client)
        log_line("%s: \"%s\" left: %s", session->peer, client_name(session->client),
                 session->ending ? session->ending : why);
    else if (session->last_refusal == STATUS_OK)
        log_line("%s: left without a HELLO", session->peer);
    hub_leave(session);
    if (!session->at_work)
        destroy(session);
}

void session_resume(struct session *session)
{
    session->at_work = false;
    session->granted = 0;
    if (session->closed)
        destroy(session);
    else
        session_take_turn(session);
}

void session_receive(struct session *session, struct hr_span bytes)
{
    if (session->ending)
        return;
    size_t skipped = bytes.size < session->skipping ? bytes.size : session->skipping;
    session->skipping -= skipped;
    session->received += bytes.size;
    hr_put_span(&session->input.bytes, hr_span_at(bytes, skipped, bytes.size - skipped));
    if (session->client && !session->at_work)
        client_heard(session->client);
    advance(session);
    if (!session->at_work && !session->pending_count)
        busy_poll_extend(&session->hub->busy_poll);
}

void session_receive_end(struct session *session)
{
    session->input_ended = true;
    advance(session);
}

bool session_wants_input(const struct session *session)
{
    size_t room = session->granted && !session->at_work ? session->granted : SESSION_ALLOWANCE;
    return !session->ending && !session->input_ended && queue_rest(&session->input).size < room;
}

struct hr_span session_output(const struct session *session)
{
    return queue_rest(&session->output);
}

void session_sent(struct session *session, size_t size)
{
    queue_use(&session->output, size);
    session->sent += size;
    advance(session);
}

bool session_is_over(const struct session *session)
{
    return session->ending != NULL;
}
