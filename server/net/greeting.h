/* What a connection may say before it is a client: CHALLENGE, if it likes, and then HELLO. */
#ifndef HUBRING_GREETING_H
#define HUBRING_GREETING_H

#include "hub.h"

/* Writes the reply. After a HELLO the session has its client. A refusal ends the connection. */
enum status greeting_serve(struct session *session, struct request *request);

#endif
