/* The way from the HTTP server to its wire protocol. */
#include <string.h>

#include "hubring.h"
#include "print.h"
#include "server.h"

/* The TCP port has no TLS, so the token of an HTTPS server goes there only at the user's word. */
static bool may_send_token(const struct settings *settings, const struct address *address)
{
    static const char secure[] = "https:";
    if (strncmp(settings->values[SETTING_SERVER], secure, strlen(secure)) != 0 ||
        settings->values[SETTING_WIRE] || is_loopback(address))
        return true;
    complain("this verb uses the server's TCP port, which is not encrypted as HTTPS is");
    advise("On a network that you trust, add --wire %s%s%s:%u",
           strchr(address->host, ':') ? "[" : "", address->host,
           strchr(address->host, ':') ? "]" : "", address->port);
    return false;
}

struct hubring *server_connect(struct server *server, const char *name)
{
    struct address address;
    const struct settings *settings = server_settings(server);
    if (!settings || !server_wire_address(server, &address) || !may_send_token(settings, &address))
        return NULL;

    struct hubring *client = hubring_new(name ? name : settings->values[SETTING_CLIENT]);
    if (client && hubring_set_token(client, settings->values[SETTING_TOKEN]) == HUBRING_OK &&
        hubring_connect(client, address.host, address.port) == HUBRING_OK)
        return client;
    complain("%s", client ? hubring_message(client) : "out of memory");
    hubring_free(client);
    return NULL;
}
