/* The servers that announce themselves on the LAN. Anyone can, so nothing here is ever used. */
#include <string.h>

#include "call.h"
#include "json.h"
#include "mdns.h"
#include "table.h"

/* The order is by name. */
static json_t *find_or_add_server(json_t *servers, const struct mdns_found *found)
{
    json_auto_t *fresh =
        json_pack("{so so sn sn sn sn}", "name", json_text(found->name), "host",
                  json_text(found->host), "address", "url", "tcp_port", "share_port");
    size_t place = 0;
    json_t *server;
    foreach (server, servers) {
        int order = strcmp(text_field(server, "name"), text_field(fresh, "name"));
        if (order == 0 && json_equal(field(server, "host"), field(fresh, "host")))
            return server;
        place += order <= 0;
    }
    json_array_insert(servers, place, fresh);
    return fresh;
}

/* The one that most other machines could use is the best. */
static int rank_address(const char *address)
{
    if (!*address)
        return 0;
    if (strcmp(address, "127.0.0.1") == 0 || strcmp(address, "::1") == 0)
        return 1;
    if (strncmp(address, "fe80:", strlen("fe80:")) == 0)
        return 2;
    return strchr(address, ':') ? 3 : 4;
}

static void note_service(void *servers, const struct mdns_found *found)
{
    json_t *server = find_or_add_server(servers, found);
    if (rank_address(found->address) > rank_address(text_field(server, "address")))
        json_object_set_new(server, "address", json_string(found->address));
    if (found->service == MDNS_WIRE)
        json_object_set_new(server, "tcp_port", json_integer(found->port));
    else if (found->service == MDNS_SHARE)
        json_object_set_new(server, "share_port", json_integer(found->port));
    else
        json_object_set_new(server, "url",
                            json_sprintf("%s://%s:%u",
                                         found->service == MDNS_HTTPS ? "https" : "http",
                                         text_field(server, "host"), found->port));
}

static struct phrase port_phrase(const json_t *server, const char *key)
{
    return has_field(server, key) ? phrase_of("%lld", number_field(server, key))
                                  : (struct phrase){""};
}

static void print_servers(const json_t *servers)
{
    struct table table = table_of("NAME URL ADDRESS >WIRE >SHARE");
    const json_t *server;
    foreach (server, servers) {
        table_add(&table, text_field(server, "name"));
        table_add(&table, text_field(server, "url"));
        table_add(&table, text_field(server, "address"));
        table_add(&table, port_phrase(server, "tcp_port").text);
        table_add(&table, port_phrase(server, "share_port").text);
    }
    table_print(&table);
}

static int run_servers(struct call *call)
{
    json_auto_t *result = json_pack("{s[]}", "servers");
    json_t *servers = field(result, "servers");
    const char *failure = mdns_browse(note_service, servers);
    if (failure) {
        complain("cannot ask Avahi for servers: %s", failure);
        advise("Install and start avahi-daemon, or name the server: hubring login URL");
        return EXIT_FAILED;
    }
    if (!call_wants_words(call, result))
        return EXIT_OK;
    print_servers(servers);
    if (json_array_size(servers))
        advise("To use one that you know is yours: hubring login URL");
    else
        advise("No server answered. One that listens only on loopback is not announced.");
    return EXIT_OK;
}

const struct verb verb_servers = {
    .name = "servers",
    .summary = "List the servers on the local network",
    .description =
        "Asks avahi-daemon, and shows the ports of each server's wire protocol and share. "
        "Any machine can announce any name, so no verb uses a server until you name it.",
    .reports = true,
    .run = run_servers,
};
