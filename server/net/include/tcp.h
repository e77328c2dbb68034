/* The wire protocol over TCP. */
#ifndef HUBRING_TCP_H
#define HUBRING_TCP_H

#include "session.h"

struct tcp_server;

/* `address` is numeric, IPv4 or IPv6. Port 0 picks a free one. */
enum status tcp_start(uv_loop_t *loop, struct hub *hub, const char *address, unsigned port,
                      struct tcp_server **started, struct error *error);
unsigned tcp_port(const struct tcp_server *server);
/* Closes every connection. The server frees itself as the loop runs out. */
void tcp_stop(struct tcp_server *server);

#endif
