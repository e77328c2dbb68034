/*
 * One request and its reply. A connection carries one exchange after another, or becomes a
 * WebSocket.
 *
 * While `working` is set, the call belongs to the pool, and the exchange outlives its connection.
 *
 *     admission.c   the head: who is asking, for what, and whether there is room
 *     exchange.c    the body, the handler's steps, and the end
 *     sending.c     the reply
 *     sweep.c       time limits
 */
#ifndef HUBRING_EXCHANGE_H
#define HUBRING_EXCHANGE_H

#include "buffers.h"
#include "head.h"
#include "response.h"
#include "server.h"

enum phase {
    PHASE_HEAD,
    PHASE_BODY,
    PHASE_ANSWER, /* more of the reply is to come from the handler */
    PHASE_LIVE,   /* more is to come from the event stream */
    PHASE_DONE,   /* the whole reply is in the output */
    PHASE_DROPPED,
};

struct exchange {
    lws_dll2_t link;
    struct api *api;
    struct lws *wsi; /* NULL once the connection is gone */
    char peer[ENDPOINT_SIZE];
    enum phase phase;
    uint64_t deadline; /* in the loop's time; in PHASE_HEAD, when the wait began */
    bool had_input;    /* at the last sweep, though the request was whole */
    bool reused;       /* the connection has carried an earlier exchange */
    bool keep_alive;   /* it may carry a later one */

    bool modern, head_only;
    bool cacheable; /* GET or HEAD */
    char if_none_match[HEADER_SIZE];
    uint64_t upload; /* the size of a body that was admitted */
    uint64_t unread; /* of the body, admitted or not */

    struct call call;
    struct buffers buffers;
    size_t export_memory; /* of BUDGET_EXPORTS */
    bool postponed;       /* until that has room */
    struct lane_job job;
    bool working;
    enum status status; /* of the latest step */

    bool head_sent;
    enum framing framing;
    struct hr_writer output;
    size_t sent;
    bool awaits_room; /* in the socket, before the next piece is made */
};

struct exchange *exchange_open(struct api *api, struct lws *wsi, const char *peer);
/* Ends one whose reply is sent, and opens the connection's next. False if there can be none. */
bool exchange_open_next(struct exchange *exchange);
/* The connection is gone, or is no longer HTTP. The exchange must not be used again. */
void exchange_end(struct exchange *exchange);
/* Each that has a connection. `visit` may end the one that it is given. */
void exchanges_visit(struct api *api, void (*visit)(struct exchange *exchange, void *context),
                     void *context);

/* What libwebsockets reports. Those that give false want the connection closed. */
bool exchange_upgrade(struct exchange *exchange, char *protocol);
bool exchange_begin(struct exchange *exchange);
void exchange_receive(struct exchange *exchange, struct hr_span bytes);
bool exchange_send(struct exchange *exchange);

/* Runs the handler, or its next step. */
void exchange_step(struct exchange *exchange);
/*
 * Sends the reply so far if `status` is STATUS_OK, and otherwise logs and sends the call's error.
 */
void exchange_answer(struct exchange *exchange, enum status status);
/* Sends more of a reply that has begun. */
void exchange_push(struct exchange *exchange, struct hr_span piece, bool last);
/* Logs the call's error and sends it at once, for a connection that is about to be closed. */
void exchange_dismiss(struct exchange *exchange, enum status status);
/* Closes the connection without a word. `why` is for the log, and may be NULL. */
void exchange_drop(struct exchange *exchange, const char *why);

/* Starts the time limit of a body or a reply, and adds to it for bytes that have moved. */
void exchange_start_clock(struct exchange *exchange);
void exchange_credit(struct exchange *exchange, size_t bytes);
/* To be called on every exchange, several times a second. */
void exchange_sweep(struct exchange *exchange, void *unused);

/* What all the exchanges take between them. */
struct load {
    unsigned requests, live_streams;
    uint64_t uploads, bodies_memory, replies_memory;
};

struct load load_of(const struct api *api);
/* return BUSY(call, "..."), for a server at one of its limits. */
#define BUSY(call, ...) \
    ((call)->reply.code = HTTP_UNAVAILABLE, FAIL(&(call)->error, STATUS_BUSY, __VA_ARGS__))

#endif
