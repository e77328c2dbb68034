/*
 * One connection's side of the wire protocol, whatever carries it. A transport feeds a session
 * the bytes that arrive, and sends the bytes that it offers. All of this runs on the event loop.
 */
#ifndef HUBRING_SESSION_H
#define HUBRING_SESSION_H

#include <uv.h>

#include "library.h"
#include "transport.h"

/* What the sessions of one server share. */
struct hub;
struct session;

enum status hub_open(uv_loop_t *loop, struct library *library, bool require_token,
                     struct hub **opened, struct error *error);
/* After every session_close. The hub frees itself as the loop runs out. */
void hub_close(struct hub *hub);

/* Beyond the limit on connections, the session starts out over, with a refusal to send. */
struct session *session_open(struct hub *hub, const struct transport *transport);
/* Makes a new session start out over in the same way, for a limit that `message` names. */
void session_refuse(struct session *session, const char *message);
/* The transport is gone. `why` is for the log. The session must not be used again. */
void session_close(struct session *session, const char *why);

/* For the hub. Does all that can be done now, and wakes the transport, which may close it. */
void session_take_turn(struct session *session);

/* Takes all the bytes, even when it wants none. */
void session_receive(struct session *session, struct hr_span bytes);
/* The peer will send no more. The session is over once it has answered what came. */
void session_receive_end(struct session *session);
/* While this is false the transport must stop reading, which throttles the client. */
bool session_wants_input(const struct session *session);
/* How many bytes it wants, for a transport that can choose. */
size_t session_input_room(const struct session *session);
/* The bytes that it has been given, and not yet served. */
size_t session_unserved(const struct session *session);
/* What waits to be sent. It ends with a whole frame, and lasts until the next session function. */
struct hr_span session_output(const struct session *session);
void session_sent(struct session *session, size_t size);
/* The transport sends what it can of the output, and closes. It need not wait for a slow peer. */
bool session_is_over(const struct session *session);

#endif
