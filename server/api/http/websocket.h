/* The wire protocol over WebSocket: carries bytes between libwebsockets and a session. */
#ifndef HUBRING_WEBSOCKET_H
#define HUBRING_WEBSOCKET_H

#include "exchange.h"

/* libwebsockets owns the memory, which starts out zeroed. */
struct websocket {
    lws_dll2_t link, in_backlogs;
    struct api *api;
    struct lws *wsi;
    struct session *session; /* NULL once it is closed */
    char peer[sizeof "websocket " + ENDPOINT_SIZE];
    size_t message_left; /* of a message that goes in fragments */
    size_t sent_unasked; /* since the socket last said that it has room */
    bool paused;
};

/* Takes over the connection of an exchange whose upgrade was admitted. */
void websocket_open(struct websocket *websocket, const struct exchange *exchange);
void websocket_receive(struct websocket *websocket, struct hr_span bytes);
/* False if the connection is to be closed. */
bool websocket_send(struct websocket *websocket);
/* Ends the session, if it has not ended. `why` is for the log. */
void websocket_close(struct websocket *websocket, const char *why);

#endif
