/* What the connections of the HTTP port share. */
#ifndef HUBRING_SERVER_H
#define HUBRING_SERVER_H

#include <libwebsockets.h>

#include "bounds.h"
#include "event_batch.h"
#include "lanes.h"
#include "listener.h"

enum {
    PIECE_SIZE = 64 * KIB, /* the most that is read or written at once */
    /* A socket that says it has room takes this whole, so libwebsockets has nothing to keep. */
    SURE_SIZE = 16 * KIB,
};

struct api {
    uv_loop_t *loop;
    struct library *library;
    struct hub *hub;
    struct api_options options;

    struct lws_context *context;
    struct lws_vhost *vhost;
    struct listener listener;
    struct hr_writer last_words;
    struct lanes lanes;
    atomic_size_t bodies_memory; /* see buffers.h */
    struct event_stream event_stream;
    uv_timer_t sweeper;
    lws_dll2_owner_t exchanges, websockets;
    lws_dll2_owner_t backlogs;           /* as in BUDGET_TLS_BACKLOGS, the oldest first */
    uint8_t piece[LWS_PRE + PIECE_SIZE]; /* libwebsockets wants room before what it sends */
};

/*
 * Sends up to PIECE_SIZE bytes. What the socket cannot take, libwebsockets keeps and sends later.
 */
bool server_send(struct api *api, struct lws *wsi, struct hr_span bytes,
                 enum lws_write_protocol kind);
/* Closes a connection on the loop's next turn, whatever is left to send. */
void server_drop(struct lws *wsi);

#endif
