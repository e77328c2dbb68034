#include "addresses.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <string.h>

#include "wire.h"

enum {
    ADDRESS_BITS = 32,
    LONGEST_PREFIX = 30, /* that leaves room for two hosts */
};

struct phrase ip_phrase(uint32_t address)
{
    struct phrase phrase;
    inet_ntop(AF_INET, &(struct in_addr){htonl(address)}, phrase.text, sizeof phrase.text);
    return phrase;
}

struct phrase mac_phrase(const struct bridge_settings *settings)
{
    uint8_t mac[MAC_SIZE];
    bridge_settings_mac(settings, mac);
    return phrase_of("%02x:%02x:%02x:%02x:%02x:%02x", mac[0], mac[1], mac[2], mac[3], mac[4],
                     mac[5]);
}

/* Four decimal numbers and nothing else: "10.1" and "010.0.0.1" mean what few expect. */
static bool parse_ip(const char *text, uint32_t *address)
{
    struct in_addr parsed = {0};
    bool good = inet_pton(AF_INET, text, &parsed) == 1;
    *address = ntohl(parsed.s_addr);
    return good;
}

static bool is_on_a_network(uint32_t address)
{
    uint32_t net = address >> IN_CLASSA_NSHIFT;
    return net != 0 && net != IN_LOOPBACKNET && !IN_MULTICAST(address) && !IN_BADCLASS(address);
}

static int look_up(const char *host, uint32_t *address)
{
    struct addrinfo *found;
    int error = getaddrinfo(host, NULL, &(struct addrinfo){.ai_family = AF_INET}, &found);
    if (error)
        return complain("cannot find an IPv4 address for %s: %s", host, gai_strerror(error));
    for (const struct addrinfo *each = found; each && !is_on_a_network(*address);
         each = each->ai_next)
        *address = ntohl(((const struct sockaddr_in *)each->ai_addr)->sin_addr.s_addr);
    freeaddrinfo(found);
    return EXIT_OK;
}

static int take_host(const struct call *call, const char *host, uint32_t *address)
{
    if (parse_ip(host, address))
        return EXIT_OK;
    if (!*host || inet_aton(host, &(struct in_addr){0}) || !host[strspn(host, "0123456789.")])
        return call_misused(call, "'%s' is not an IPv4 address such as 192.168.1.10", host);
    return look_up(host, address);
}

int take_server(const struct call *call, const char *text, struct bridge_settings *settings)
{
    const char *colon = strchr(text, ':');
    if (strchr(text, '/'))
        return call_misused(call, "give the server's host and its TCP port, not a URL");
    if (colon != strrchr(text, ':'))
        return call_misused(call, "the bridge has no IPv6: give the server's IPv4 address");
    unsigned long port = HR_TCP_PORT;
    if (!call_number(call, "the port", colon ? colon + 1 : NULL, 1, UINT16_MAX, &port))
        return EXIT_USAGE;
    settings->port = (uint16_t)port;

    char *host = format_text("%.*s", (int)strcspn(text, ":"), text);
    int status = take_host(call, host, &settings->server);
    free(host);
    if (status != EXIT_OK || is_on_a_network(settings->server))
        return status;
    complain("a bridge cannot reach a server at %s", ip_phrase(settings->server).text);
    advise("Give the address that the server has on the bridge's network.");
    return EXIT_FAILED;
}

static bool is_neighbour(struct ip_host host, uint32_t address)
{
    return (address & host.netmask) == (host.address & host.netmask);
}

static int take_ip(const struct call *call, const char *text, struct ip_host *host)
{
    const char *slash = strchr(text, '/');
    if (!slash || !parse_ip(phrase_of("%.*s", (int)(slash - text), text).text, &host->address))
        return call_misused(call, "--ip takes an address and a prefix, such as 192.168.1.20/24");
    unsigned long prefix = LONGEST_PREFIX;
    if (!call_number(call, "the prefix", slash + 1, 1, LONGEST_PREFIX, &prefix))
        return EXIT_USAGE;
    host->netmask = UINT32_MAX << (ADDRESS_BITS - prefix);
    uint32_t own_part = host->address & ~host->netmask;
    if (!is_on_a_network(host->address) || own_part == 0 || own_part == ~host->netmask)
        return call_misused(call, "no host can have the address %s", text);
    return EXIT_OK;
}

int take_own_address(const struct call *call, struct bridge_settings *settings)
{
    const char *ip = call_value(call, "ip"), *gateway = call_value(call, "gateway");
    struct ip_host *host = &settings->host;
    if (!ip)
        return gateway ? call_misused(call, "--gateway goes with --ip") : EXIT_OK;
    if (take_ip(call, ip, host) != EXIT_OK)
        return EXIT_USAGE;
    if (gateway && !(parse_ip(gateway, &host->gateway) && is_neighbour(*host, host->gateway)))
        return call_misused(call, "the gateway must be an address in %s", ip);
    if (host->address == settings->server || host->address == host->gateway)
        return call_misused(call, "the bridge needs an address of its own");
    if (!gateway && !is_neighbour(*host, settings->server))
        return call_misused(call, "the server is outside %s, so the bridge needs --gateway", ip);
    return EXIT_OK;
}
