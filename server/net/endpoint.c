#include "endpoint.h"

#include <arpa/inet.h>
#include <string.h>

#include "text.h"

static bool is_v6(const union endpoint *endpoint)
{
    return endpoint->any.sa_family == AF_INET6;
}

bool endpoint_parse(union endpoint *endpoint, const char *address, unsigned port)
{
    in_port_t number = htons((uint16_t)port);
    if (strchr(address, ':')) {
        endpoint->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = number};
        return inet_pton(AF_INET6, address, &endpoint->v6.sin6_addr) == 1;
    }
    endpoint->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = number};
    return inet_pton(AF_INET, address, &endpoint->v4.sin_addr) == 1;
}

unsigned endpoint_port(const union endpoint *endpoint)
{
    return ntohs(is_v6(endpoint) ? endpoint->v6.sin6_port : endpoint->v4.sin_port);
}

bool endpoint_is_loopback(const union endpoint *endpoint)
{
    if (is_v6(endpoint))
        return IN6_IS_ADDR_LOOPBACK(&endpoint->v6.sin6_addr);
    return ntohl(endpoint->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

void endpoint_address(const union endpoint *endpoint, char address[INET6_ADDRSTRLEN])
{
    if (is_v6(endpoint))
        inet_ntop(AF_INET6, &endpoint->v6.sin6_addr, address, INET6_ADDRSTRLEN);
    else
        inet_ntop(AF_INET, &endpoint->v4.sin_addr, address, INET6_ADDRSTRLEN);
}

void endpoint_spell(char text[ENDPOINT_SIZE], const char *address, unsigned port)
{
    text_format(text, ENDPOINT_SIZE, strchr(address, ':') ? "[%s]:%u" : "%s:%u", address, port);
}

void endpoint_describe(const union endpoint *endpoint, char text[ENDPOINT_SIZE])
{
    char address[INET6_ADDRSTRLEN];
    endpoint_address(endpoint, address);
    endpoint_spell(text, address, endpoint_port(endpoint));
}
