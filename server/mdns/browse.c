#include <avahi-client/lookup.h>
#include <avahi-common/error.h>
#include <avahi-common/simple-watch.h>
#include <avahi-common/timeval.h>

#include "service_types.h"

enum {
    LISTENING_MS = 1500, /* mDNS has no last answer, and repeats its question after a second */
    RESOLVING_MS = 3000, /* more, for what was heard of and has yet to give its address */
};

struct browse {
    void (*visit)(void *context, const struct mdns_found *found);
    void *context;
    unsigned resolving;
    int error;
};

/* The browsing of one service. */
struct search {
    struct browse *browse;
    enum mdns_service service;
};

static void on_resolved(AvahiServiceResolver *resolver, AvahiIfIndex interface,
                        AvahiProtocol protocol, AvahiResolverEvent event, const char *name,
                        const char *type, const char *domain, const char *host,
                        const AvahiAddress *address, uint16_t port, AvahiStringList *text,
                        AvahiLookupResultFlags flags, void *context)
{
    (void)interface, (void)protocol, (void)type, (void)domain, (void)text, (void)flags;
    const struct search *search = context;
    if (event == AVAHI_RESOLVER_FOUND) {
        char numeric[AVAHI_ADDRESS_STR_MAX];
        avahi_address_snprint(numeric, sizeof numeric, address);
        const struct mdns_found found = {
            search->service, name, host, numeric, port,
        };
        search->browse->visit(search->browse->context, &found);
    }
    search->browse->resolving--;
    avahi_service_resolver_free(resolver);
}

static void on_browsed(AvahiServiceBrowser *browser, AvahiIfIndex interface, AvahiProtocol protocol,
                       AvahiBrowserEvent event, const char *name, const char *type,
                       const char *domain, AvahiLookupResultFlags flags, void *context)
{
    (void)flags;
    struct search *search = context;
    AvahiClient *client = avahi_service_browser_get_client(browser);
    if (event == AVAHI_BROWSER_FAILURE)
        search->browse->error = avahi_client_errno(client);
    else if (event == AVAHI_BROWSER_NEW &&
             avahi_service_resolver_new(client, interface, protocol, name, type, domain, protocol,
                                        0, on_resolved, search))
        search->browse->resolving++;
}

static void listen_for_answers(AvahiSimplePoll *poll, const struct browse *browse)
{
    struct timeval start;
    avahi_elapse_time(&start, 0, 0);
    while (!browse->error) {
        int limit = LISTENING_MS + (browse->resolving ? RESOLVING_MS : 0);
        AvahiUsec left = limit - avahi_age(&start) / 1000;
        if (left <= 0 || avahi_simple_poll_iterate(poll, (int)left))
            return;
    }
}

const char *mdns_browse(void (*visit)(void *context, const struct mdns_found *found), void *context)
{
    struct browse browse = {.visit = visit, .context = context};
    struct search searches[MDNS_SERVICES];
    AvahiSimplePoll *poll = avahi_simple_poll_new();
    if (!poll)
        return avahi_strerror(AVAHI_ERR_OS);
    AvahiClient *client =
        avahi_client_new(avahi_simple_poll_get(poll), 0, NULL, NULL, &browse.error);
    for (enum mdns_service service = 0; service < MDNS_SERVICES && !browse.error; service++) {
        const struct service_type *row = &service_types[service];
        searches[service] = (struct search){&browse, service};
        if (!avahi_service_browser_new(client, AVAHI_IF_UNSPEC, AVAHI_PROTO_UNSPEC,
                                       row->subtype ? row->subtype : row->type, NULL, 0, on_browsed,
                                       &searches[service]))
            browse.error = avahi_client_errno(client);
    }
    listen_for_answers(poll, &browse);
    if (client)
        avahi_client_free(client);
    avahi_simple_poll_free(poll);
    return browse.error ? avahi_strerror(browse.error) : NULL;
}
