/* Requests and their replies, on one connection. Nothing here tries again. */
#ifndef HUBRING_REQUEST_H
#define HUBRING_REQUEST_H

#include "state.h"

struct outgoing {
    uint8_t op;
    uint16_t handle;
    struct hr_span payload;
};

bool is_connected(const struct hubring *client);
/* Connects and says HELLO. If no server has answered by `until`, a later call goes on. */
int client_greet(struct hubring *client, deadline until);
/* Sends a request, notes the events that come before its reply, and gives the reply's status. */
int client_ask(struct hubring *client, struct outgoing request, struct incoming *reply);
/* Ends the connection and gives HUBRING_BAD_REPLY if the payload was too short for its fields. */
int client_check_reply(struct hubring *client, const struct incoming *reply);
/* Notes one event, if one comes in time. */
bool client_listen(struct hubring *client, int wait_ms);

/* True for a failure that may pass by itself. */
bool is_transient(int status);

#endif
