/* The server's end of what local.h describes. It has a thread, and takes one client at a time. */
#ifndef HUBRING_LOCAL_SERVER_H
#define HUBRING_LOCAL_SERVER_H

#include "library.h"

struct local_server;

/* NULL, with a line in the log, if it cannot start. */
struct local_server *local_server_start(struct library *library, const char *database);
/* NULL is ignored. */
void local_server_stop(struct local_server *server);

#endif
