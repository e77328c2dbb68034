#include "endpoint.h"

#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

bool endpoint_parse(struct endpoint *endpoint, const char *address, unsigned port)
{
    struct in6_addr bytes;
    int family = strchr(address, ':') ? AF_INET6 : AF_INET;
    endpoint->port = port;
    return inet_pton(family, strcmp(address, "localhost") == 0 ? "127.0.0.1" : address, &bytes) ==
               1 &&
           inet_ntop(family, &bytes, endpoint->address, sizeof endpoint->address);
}

bool endpoint_is_loopback(const struct endpoint *endpoint)
{
    return strncmp(endpoint->address, "127.", strlen("127.")) == 0 ||
           strcmp(endpoint->address, "::1") == 0;
}

bool endpoint_is_wildcard(const struct endpoint *endpoint)
{
    return strcmp(endpoint->address, "0.0.0.0") == 0 || strcmp(endpoint->address, "::") == 0;
}

bool endpoint_is_ipv6(const struct endpoint *endpoint)
{
    return strchr(endpoint->address, ':') != NULL;
}

/* Gives a socket of its family, or -1. */
static int open_socket(const struct endpoint *endpoint, union socket_address *address)
{
    in_port_t port = htons((uint16_t)endpoint->port);
    if (endpoint_is_ipv6(endpoint)) {
        address->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = port};
        inet_pton(AF_INET6, endpoint->address, &address->v6.sin6_addr);
    } else {
        address->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = port};
        inet_pton(AF_INET, endpoint->address, &address->v4.sin_addr);
    }
    return socket(address->any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
}

int endpoint_try(struct endpoint *endpoint)
{
    union socket_address address = {0};
    socklen_t size = sizeof address;
    int probe = open_socket(endpoint, &address), error = 0;
    if (probe < 0)
        return errno;
    setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(probe, &address.any, size) != 0 || getsockname(probe, &address.any, &size) != 0)
        error = errno;
    else
        endpoint->port =
            ntohs(endpoint_is_ipv6(endpoint) ? address.v6.sin6_port : address.v4.sin_port);
    close(probe);
    return error;
}

bool endpoint_answers(const struct endpoint *endpoint)
{
    union socket_address address = {0};
    int probe = open_socket(endpoint, &address);
    if (probe < 0)
        return false;
    bool answers = connect(probe, &address.any, sizeof address) == 0;
    close(probe);
    return answers;
}
