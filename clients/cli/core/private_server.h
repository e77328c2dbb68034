/* A hubringd of the command's own, with an empty library, which goes when the command does. */
#ifndef HUBRING_PRIVATE_SERVER_H
#define HUBRING_PRIVATE_SERVER_H

#include <sys/types.h>

#include "settings.h"

struct private_server {
    pid_t supervisor; /* or 0 */
    int stop_pipe;    /* the supervisor ends the server when this pipe closes */
};

/* Offers `settings` its address and token. False, having said why. Stop it whatever the result. */
bool private_server_start(struct private_server *server, struct settings *settings);
void private_server_stop(struct private_server *server);

#endif
