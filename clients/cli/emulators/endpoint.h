/* An IP address and a TCP port for a share to listen on. */
#ifndef HUBRING_ENDPOINT_H
#define HUBRING_ENDPOINT_H

#include <netinet/in.h>
#include <stdbool.h>

struct endpoint {
    char address[INET6_ADDRSTRLEN];
    unsigned port;
};

/* False if `address` is neither an IP address nor "localhost". */
bool endpoint_parse(struct endpoint *endpoint, const char *address, unsigned port);
bool endpoint_is_loopback(const struct endpoint *endpoint);
bool endpoint_is_wildcard(const struct endpoint *endpoint);
bool endpoint_is_ipv6(const struct endpoint *endpoint);
/* Gives 0 if this process could listen there, or else an errno. Port 0 becomes a free one. */
int endpoint_try(struct endpoint *endpoint);
/* Whether something on this computer listens there. */
bool endpoint_answers(const struct endpoint *endpoint);

#endif
