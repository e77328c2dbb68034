#include "addresses.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <netdb.h>
#include <string.h>
#include <strings.h>

#include "wire.h"

enum {
    ADDRESS_BITS = 32,
    LONGEST_LABEL = 63,
    LONGEST_PREFIX = 30, /* that leaves room for two hosts */
};

struct phrase ip_phrase(uint32_t address)
{
    struct phrase phrase;
    inet_ntop(AF_INET, &(struct in_addr){htonl(address)}, phrase.text, sizeof phrase.text);
    return phrase;
}

struct phrase server_phrase(const struct bridge_settings *settings)
{
    struct hr_span name = settings->server_name;
    return name.size ? phrase_of("%.*s", (int)name.size, (const char *)name.data)
                     : ip_phrase(settings->server);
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

static bool is_host_name(struct hr_span name)
{
    size_t label = 0;
    for (size_t i = 0; i < name.size; i++) {
        uint8_t c = name.data[i];
        if (c == '.' && label > 0)
            label = 0;
        else if (!((isascii(c) && isalnum(c)) || c == '-' || c == '_') || ++label > LONGEST_LABEL)
            return false;
    }
    return label > 0;
}

static bool ends_in(struct hr_span name, const char *end)
{
    size_t size = strlen(end);
    return name.size >= size &&
           strncasecmp((const char *)name.data + name.size - size, end, size) == 0;
}

static bool is_for_mdns(struct hr_span name)
{
    return !memchr(name.data, '.', name.size) || ends_in(name, ".local");
}

static bool is_localhost(struct hr_span name)
{
    return ends_in(name, ".localhost") ||
           (name.size == strlen("localhost") && ends_in(name, "localhost"));
}

static uint32_t look_up(const char *host)
{
    uint32_t address = 0;
    struct addrinfo *found = NULL;
    int error = getaddrinfo(host, NULL, &(struct addrinfo){.ai_family = AF_INET}, &found);
    for (const struct addrinfo *each = found; each && !ip_is_on_a_network(address);
         each = each->ai_next)
        address = ntohl(((const struct sockaddr_in *)each->ai_addr)->sin_addr.s_addr);
    if (found)
        freeaddrinfo(found);
    if (ip_is_on_a_network(address))
        return address;
    advise("This computer finds no address for %s that a bridge could use (%s). The bridge will "
           "look for itself, and has none to fall back on.",
           host, error ? gai_strerror(error) : ip_phrase(address).text);
    return SERVER_BY_NAME_ALONE;
}

static int refuse_unreachable(uint32_t address)
{
    complain("a bridge cannot reach a server at %s", ip_phrase(address).text);
    advise("Give the name or the address that the server has on the bridge's network.");
    return EXIT_FAILED;
}

/* `host` is a copy of `name`. */
static int take_host(const struct call *call, const char *host, struct hr_span name,
                     struct bridge_settings *settings)
{
    if (parse_ip(host, &settings->server))
        return ip_is_on_a_network(settings->server) ? EXIT_OK
                                                    : refuse_unreachable(settings->server);
    if (!*host || inet_aton(host, &(struct in_addr){0}) || !host[strspn(host, "0123456789.")])
        return call_misused(call, "'%s' is not an IPv4 address such as 192.168.1.10", host);
    name.size -= ends_in(name, ".");
    if (!is_host_name(name))
        return call_misused(call,
                            "'%s' is not a host name: that has parts of 1 to %d letters, digits "
                            "and hyphens, with dots between them",
                            host, LONGEST_LABEL);
    if (is_localhost(name))
        return refuse_unreachable(INADDR_LOOPBACK);
    settings->server_name = name;
    settings->server = call_has(call, "no-lookup") ? SERVER_BY_NAME_ALONE : look_up(host);
    return EXIT_OK;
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

    size_t size = strcspn(text, ":");
    char *host = format_text("%.*s", (int)size, text);
    int status = take_host(call, host, hr_span_of(text, size), settings);
    free(host);
    return status;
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
    if (!ip_is_on_a_network(host->address) || own_part == 0 || own_part == ~host->netmask)
        return call_misused(call, "no host can have the address %s", text);
    return EXIT_OK;
}

/* The gateway is the usual name server of a home network. */
static int take_name_server(const struct call *call, struct bridge_settings *settings)
{
    const char *dns = call_value(call, "dns");
    struct ip_host *host = &settings->host;
    uint32_t *address = &host->name_servers[0];
    *address = host->gateway;
    if (dns && !(parse_ip(dns, address) && ip_is_on_a_network(*address)))
        return call_misused(call, "--dns takes the IPv4 address of a name server");
    if (dns && !host->gateway && !is_neighbour(*host, *address))
        return call_misused(call,
                            "the name server is on another network, so the bridge needs --gateway");
    if (!*address && settings->server == SERVER_BY_NAME_ALONE &&
        !is_for_mdns(settings->server_name))
        return call_misused(call, "the bridge needs --dns to find %s",
                            server_phrase(settings).text);
    return EXIT_OK;
}

int take_own_address(const struct call *call, struct bridge_settings *settings)
{
    const char *ip = call_value(call, "ip"), *gateway = call_value(call, "gateway");
    struct ip_host *host = &settings->host;
    if (call_has(call, "dns") && !(ip && settings->server_name.size))
        return call_misused(call, "--dns goes with --ip, and a server that is given by name");
    if (!ip)
        return gateway ? call_misused(call, "--gateway goes with --ip") : EXIT_OK;
    if (take_ip(call, ip, host) != EXIT_OK)
        return EXIT_USAGE;
    if (gateway && !(parse_ip(gateway, &host->gateway) && is_neighbour(*host, host->gateway)))
        return call_misused(call, "the gateway must be an address in %s", ip);
    if (host->address == settings->server || host->address == host->gateway)
        return call_misused(call, "the bridge needs an address of its own");
    if (!gateway && settings->server != SERVER_BY_NAME_ALONE &&
        !is_neighbour(*host, settings->server))
        return call_misused(call, "the server is outside %s, so the bridge needs --gateway", ip);
    return take_name_server(call, settings);
}
