/* Making the connection again, and repeating what its loss cut short. */
#ifndef HUBRING_RECONNECT_H
#define HUBRING_RECONNECT_H

#include "request.h"

typedef int client_step(struct hubring *client, void *context);

int client_retry(struct hubring *client, client_step *step, void *context);
/* As client_greet, and then opens every disk again. */
int client_reconnect(struct hubring *client, deadline until);
/* A request that names no disk, made through client_retry. */
int client_call(struct hubring *client, struct outgoing request, struct incoming *reply);

#endif
