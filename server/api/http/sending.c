/* From what a handler made to the socket. */
#include "alloc.h"
#include "event_stream.h"
#include "exchange.h"
#include "log.h"
#include "routes/arguments.h"
#include "routes/routes.h"

enum {
    PIECES_A_TURN = 16 /* of the loop, so that a download does not hold up a sector */
};

/*
 * People paste tokens into the wrong place, so the log never has a request's path or arguments,
 * nor the messages that may quote them.
 */
static void log_refusal(const struct exchange *exchange, enum status status)
{
    const struct call *call = &exchange->call;
    unsigned code = call->reply.code;
    bool quotes_nothing = status == STATUS_DENIED || status == STATUS_NO_TOKEN ||
                          status == STATUS_TOO_LARGE || code == HTTP_TIMEOUT ||
                          code == HTTP_LENGTH_REQUIRED || code >= HTTP_SERVER_ERROR;
    const char *member = call->caller.token.name;
    call_note_refusal(call, status);
    log_line("http %s%s%s: refused %s%s%s with %s%s%s", exchange->peer, *member ? ", " : "", member,
             call->route ? call->route->method : "a request", call->route ? " " ROUTES_PREFIX : "",
             call->route ? call->route->path : "", status_name(status), quotes_nothing ? ": " : "",
             quotes_nothing ? call->error.message : "");
}

void exchange_drop(struct exchange *exchange, const char *why)
{
    if (why)
        log_line("http %s: closed: %s", exchange->peer, why);
    exchange->phase = PHASE_DROPPED;
    atomic_store(&exchange->call.abandoned, true);
    server_drop(exchange->wsi);
}

void exchange_dismiss(struct exchange *exchange, enum status status)
{
    struct call *call = &exchange->call;
    if (!call->reply.code)
        call->reply.code = status_in_http(status);
    log_refusal(exchange, status);
    response_put_refusal(&exchange->output, call->reply.code, status, &call->error);
    server_send(exchange->api, exchange->wsi, hr_written(&exchange->output), LWS_WRITE_HTTP);
}

void exchange_push(struct exchange *exchange, struct hr_span piece, bool last)
{
    if (!exchange->output.size)
        exchange_start_clock(exchange);
    if (!exchange->head_only)
        response_put_body(&exchange->output, piece, exchange->framing, last);
    if (last || exchange->head_only)
        exchange->phase = PHASE_DONE;
    lws_callback_on_writable(exchange->wsi);
}

static void put_head(struct exchange *exchange, bool whole)
{
    struct reply *reply = &exchange->call.reply;
    if (whole && !reply->length)
        reply->length = reply->body.size;
    exchange->framing = whole || reply->length ? FRAMING_LENGTH
                        : exchange->modern     ? FRAMING_CHUNKS
                                               : FRAMING_CLOSE;
    exchange->head_sent = true;
    exchange_start_clock(exchange);
    exchange->keep_alive &=
        !exchange->unread && !reply->live && exchange->api->exchanges.count <= MAX_KEPT_CONNECTIONS;
    response_put_head(&exchange->output, reply, exchange->framing, exchange->keep_alive);
}

static enum status check_room(struct exchange *exchange)
{
    struct call *call = &exchange->call;
    size_t size = call->reply.body.size;
    if (exchange->head_sent || (!call->reply.live && size <= SMALL_REPLY))
        return STATUS_OK;
    struct load load = load_of(exchange->api);
    if (call->reply.live && load.live_streams >= MAX_LIVE_STREAMS)
        return BUSY(call, "the server already has %d event streams open", MAX_LIVE_STREAMS);
    if (size > SMALL_REPLY && load.replies_memory + size > MAX_REPLIES_MEMORY)
        return BUSY(call, "too many downloads are under way: try again shortly");
    return STATUS_OK;
}

void exchange_answer(struct exchange *exchange, enum status status)
{
    struct call *call = &exchange->call;
    struct reply *reply = &call->reply;
    if (status == STATUS_OK)
        status = check_room(exchange);
    if (status != STATUS_OK && exchange->head_sent) {
        exchange_drop(exchange, call->error.message);
        return;
    }
    if (status != STATUS_OK) {
        reply_error(reply, status, &call->error);
        log_refusal(exchange, status);
    }

    bool more = status == STATUS_OK && (buffers_have_rest(&exchange->buffers) ||
                                        (call->continuation && !call->continuation->done));
    bool head_is_known = exchange->head_only && reply->length; /* and no body is to be made */
    if (more && !reply->body.size && !head_is_known) {
        exchange_step(exchange); /* until a word is said, a step may still fail properly */
        return;
    }
    if (!more)
        job_leave(&exchange->job);
    if (!exchange->head_sent)
        put_head(exchange, !more && !reply->live);
    if (reply->live) {
        exchange->phase = PHASE_LIVE;
        event_stream_greet(&reply->body);
    }
    exchange_push(exchange, hr_written(&reply->body), !more && !reply->live);
    buffer_free(&reply->body);
}

static bool send_some(struct exchange *exchange)
{
    struct hr_reader rest = hr_reader_at(hr_written(&exchange->output), exchange->sent);
    for (int i = 0; i < PIECES_A_TURN && hr_left(&rest); i++) {
        if (i ? lws_send_pipe_choked(exchange->wsi) : lws_partial_buffered(exchange->wsi))
            break;
        size_t size = hr_left(&rest) < SURE_SIZE ? hr_left(&rest) : SURE_SIZE;
        if (!server_send(exchange->api, exchange->wsi, hr_get_span(&rest, size), LWS_WRITE_HTTP))
            return false;
        exchange->sent += size;
        exchange_credit(exchange, size);
    }
    return true;
}

/* The whole reply is sent. False to close the connection. */
static bool finish(struct exchange *exchange)
{
    if (exchange->keep_alive)
        return exchange_open_next(exchange);
    /* To close with input unread would reset the connection, and lose the reply. */
    exchange->deadline = uv_now(exchange->api->loop) + LINGER_TIME;
    return exchange->unread > 0;
}

bool exchange_send(struct exchange *exchange)
{
    struct hr_writer *output = &exchange->output;
    if (exchange->phase == PHASE_DROPPED)
        return false;
    if (exchange->awaits_room) {
        exchange->awaits_room = false;
        exchange_step(exchange);
        return true;
    }
    if (!output->size)
        return exchange->phase != PHASE_DONE || finish(exchange);

    exchange->had_input = false;
    if (!send_some(exchange))
        return false;
    if (exchange->sent < output->size || lws_partial_buffered(exchange->wsi)) {
        lws_callback_on_writable(exchange->wsi);
        return true;
    }

    buffer_free(output);
    buffers_release_reply(&exchange->buffers);
    exchange->sent = 0;
    exchange->awaits_room = exchange->phase == PHASE_ANSWER;
    if (exchange->awaits_room)
        lws_callback_on_writable(exchange->wsi);
    return exchange->phase != PHASE_DONE || finish(exchange);
}
