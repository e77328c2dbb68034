/* Ends the exchanges whose clients are too slow, or have left. */
#include <poll.h>

#include "exchange.h"

enum {
    SECOND = 1000
};

void exchange_start_clock(struct exchange *exchange)
{
    exchange->deadline = uv_now(exchange->api->loop) + STALL_TIME;
}

void exchange_credit(struct exchange *exchange, size_t bytes)
{
    uint64_t earned = exchange->deadline + bytes * SECOND / SLOWEST_RATE;
    exchange_start_clock(exchange);
    if (earned < exchange->deadline)
        exchange->deadline = earned;
}

static void check_head(struct exchange *exchange, uint64_t now)
{
    bool crowded = exchange->api->listener.held;
    int limit = exchange->reused ? IDLE_TIME : crowded ? CROWDED_HEAD_TIME : HEAD_TIME;
    if (now < exchange->deadline + (unsigned)limit)
        return;
    if (exchange->reused) { /* a client would take a refusal for the reply to its next request */
        exchange_drop(exchange, NULL);
        return;
    }
    struct call *call = &exchange->call;
    call->reply.code = HTTP_TIMEOUT;
    error_set(&call->error, "no whole request came within %d s%s", limit / SECOND,
              crowded ? ", and others are waiting to connect" : "");
    bool can_reply = !exchange->api->options.tls_cert; /* its handshake may not be over */
    if (can_reply)
        exchange_dismiss(exchange, STATUS_BAD_REQUEST);
    exchange_drop(exchange, can_reply ? NULL : call->error.message);
}

static void check_body(struct exchange *exchange, uint64_t now)
{
    if (exchange->working) {
        exchange_start_clock(exchange);
    } else if (now >= exchange->deadline) {
        struct call *call = &exchange->call;
        call->reply.code = HTTP_TIMEOUT;
        exchange_answer(exchange, FAIL(&call->error, STATUS_BAD_REQUEST,
                                       "the body stalled for %d s", STALL_TIME / SECOND));
    }
}

/*
 * libwebsockets 4.1 neither reads nor stops polling a socket whose request it has, so it spins on a
 * client that hangs up or says more. Such a client gets until the next sweep to take its reply.
 */
static bool has_left(struct exchange *exchange)
{
    struct pollfd input = {.fd = lws_get_socket_fd(exchange->wsi), .events = POLLIN};
    bool had_input = exchange->had_input;
    exchange->had_input = !exchange->unread && poll(&input, 1, 0) == 1;
    return had_input && exchange->had_input;
}

static void check_reply(struct exchange *exchange, uint64_t now)
{
    bool sending = exchange->output.size > 0 || exchange->awaits_room;
    bool lingering = !sending && exchange->phase == PHASE_DONE;
    bool crowded = exchange->api->listener.held;
    if (has_left(exchange) || (lingering && (crowded || now >= exchange->deadline)))
        exchange_drop(exchange, NULL);
    else if (sending && now >= exchange->deadline)
        exchange_drop(exchange, "the client stopped taking the reply");
    else if (exchange->postponed)
        exchange_step(exchange);
}

void exchange_sweep(struct exchange *exchange, void *unused)
{
    (void)unused;
    uint64_t now = uv_now(exchange->api->loop);
    if (exchange->phase == PHASE_HEAD)
        check_head(exchange, now);
    else if (exchange->phase == PHASE_BODY)
        check_body(exchange, now);
    else if (exchange->phase == PHASE_DROPPED) /* input may have reset libwebsockets' timer */
        server_drop(exchange->wsi);
    else
        check_reply(exchange, now);
}
