/* An IPv4 or IPv6 address with a port. */
#ifndef HUBRING_ENDPOINT_H
#define HUBRING_ENDPOINT_H

#include <netinet/in.h>
#include <stdbool.h>

enum {
    ENDPOINT_SIZE = sizeof "[]:65535" + INET6_ADDRSTRLEN
};

union endpoint {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* False unless `address` is numeric, and without brackets. */
bool endpoint_parse(union endpoint *endpoint, const char *address, unsigned port);
unsigned endpoint_port(const union endpoint *endpoint);
bool endpoint_is_loopback(const union endpoint *endpoint);
/* "127.0.0.1" or "::1". */
void endpoint_address(const union endpoint *endpoint, char address[INET6_ADDRSTRLEN]);
/* "127.0.0.1:7310" or "[::1]:7310". */
void endpoint_spell(char text[ENDPOINT_SIZE], const char *address, unsigned port);
/* The same, of an endpoint. */
void endpoint_describe(const union endpoint *endpoint, char text[ENDPOINT_SIZE]);

#endif
