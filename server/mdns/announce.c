/* Once the thread runs, all but mdns_withdraw happens on it: Avahi's calls block. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavahi.h"
#include "service_types.h"

enum {
    RETRY_MS = 2000,
    LINE_SIZE = 256,
};

struct announcement {
    unsigned ports[MDNS_SERVICES];
    AvahiIfIndex interface;
    AvahiProtocol protocol;
    void (*report)(const char *line);
    AvahiThreadedPoll *thread;
    AvahiTimeout *next_attempt;
    AvahiClient *client;
    AvahiEntryGroup *group; /* the client's */
    char name[AVAHI_LABEL_MAX];
    int reported_error; /* so that each attempt does not repeat it */
};

static void report_failure(void (*report)(const char *line), const char *cause)
{
    char line[LINE_SIZE];
    snprintf(line, sizeof line, "not announced on the network until Avahi works: %s", cause);
    report(line);
}

static void report_error(struct announcement *self, int error)
{
    if (error != self->reported_error)
        report_failure(self->report, libavahi.strerror(error));
    self->reported_error = error;
}

static void try_later(struct announcement *self, int error)
{
    struct timeval when;
    report_error(self, error);
    libavahi.threaded_poll_get(self->thread)
        ->timeout_update(self->next_attempt, libavahi.elapse_time(&when, RETRY_MS, 0));
}

static int add_service(struct announcement *self, enum mdns_service service)
{
    const struct service_type *row = &service_types[service];
    int error = libavahi.entry_group_add_service(self->group, self->interface, self->protocol, 0,
                                                 self->name, row->type, NULL, NULL,
                                                 (uint16_t)self->ports[service], row->text, NULL);
    if (error || !row->subtype)
        return error;
    return libavahi.entry_group_add_service_subtype(self->group, self->interface, self->protocol, 0,
                                                    self->name, row->type, NULL, row->subtype);
}

/* "Hubring on attic #2" */
static void take_next_name(struct announcement *self)
{
    char *next = libavahi.alternative_service_name(self->name);
    snprintf(self->name, sizeof self->name, "%s", next);
    libavahi.free(next);
    libavahi.entry_group_reset(self->group);
}

static int add_services(struct announcement *self)
{
    int error = AVAHI_OK;
    for (enum mdns_service service = 0; service < MDNS_SERVICES && !error; service++)
        if (self->ports[service])
            error = add_service(self, service);
    return error;
}

static void publish(struct announcement *self)
{
    int error;
    while ((error = add_services(self)) == AVAHI_ERR_COLLISION)
        take_next_name(self);
    if (error || (error = libavahi.entry_group_commit(self->group)))
        try_later(self, error);
}

static void on_group(AvahiEntryGroup *group, AvahiEntryGroupState state, void *context)
{
    struct announcement *self = context;
    AvahiClient *client = libavahi.entry_group_get_client(group);
    if (state == AVAHI_ENTRY_GROUP_ESTABLISHED) {
        char line[LINE_SIZE];
        snprintf(line, sizeof line, "announced on the network as \"%s\"", self->name);
        self->report(line);
        self->reported_error = AVAHI_OK;
    } else if (state == AVAHI_ENTRY_GROUP_COLLISION) {
        take_next_name(self);
        publish(self);
    } else if (state == AVAHI_ENTRY_GROUP_FAILURE) {
        try_later(self, libavahi.client_errno(client));
    }
}

static void on_client(AvahiClient *client, AvahiClientState state, void *context)
{
    struct announcement *self = context;
    if (state == AVAHI_CLIENT_FAILURE) {
        try_later(self, libavahi.client_errno(client));
        return;
    }
    if (self->group) /* the host's name is changing */
        libavahi.entry_group_free(self->group);
    self->group = NULL;
    if (state != AVAHI_CLIENT_S_RUNNING)
        return;

    const char *host = libavahi.client_get_host_name(client);
    if (host && (self->group = libavahi.entry_group_new(client, on_group, self))) {
        snprintf(self->name, sizeof self->name, "Hubring on %s", host);
        publish(self);
    } else {
        try_later(self, libavahi.client_errno(client));
    }
}

static void connect_to_avahi(AvahiTimeout *timeout, void *context)
{
    struct announcement *self = context;
    const AvahiPoll *poll = libavahi.threaded_poll_get(self->thread);
    poll->timeout_update(timeout, NULL);
    if (self->client)
        libavahi.client_free(self->client);
    self->group = NULL;
    int error;
    self->client = libavahi.client_new(poll, 0, on_client, self, &error);
    if (!self->client)
        try_later(self, error);
}

/* AVAHI_IF_UNSPEC if no one interface has that address. */
static AvahiIfIndex find_interface(const AvahiAddress *wanted)
{
    AvahiIfIndex index = AVAHI_IF_UNSPEC;
    struct ifaddrs *all;
    if (getifaddrs(&all))
        return index;
    for (const struct ifaddrs *each = all; each; each = each->ifa_next) {
        char text[NI_MAXHOST];
        AvahiAddress address;
        if (each->ifa_addr &&
            !getnameinfo(each->ifa_addr, sizeof(struct sockaddr_in6), text, sizeof text, NULL, 0,
                         NI_NUMERICHOST) &&
            libavahi.address_parse(text, wanted->proto, &address) &&
            libavahi.address_cmp(&address, wanted) == 0)
            index = (AvahiIfIndex)if_nametoindex(each->ifa_name);
    }
    freeifaddrs(all);
    return index;
}

static bool parse(const char *text, AvahiAddress *address)
{
    address->proto = strchr(text, ':') ? AVAHI_PROTO_INET6 : AVAHI_PROTO_INET;
    return inet_pton(address->proto == AVAHI_PROTO_INET ? AF_INET : AF_INET6, text,
                     &address->data) > 0;
}

static bool is_loopback(const AvahiAddress *address)
{
    if (address->proto == AVAHI_PROTO_INET)
        return ntohl(address->data.ipv4.address) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return memcmp(address->data.ipv6.address, &in6addr_loopback, sizeof in6addr_loopback) == 0;
}

static bool start_thread(struct announcement *self)
{
    if (!(self->thread = libavahi.threaded_poll_new()))
        return false;
    const AvahiPoll *poll = libavahi.threaded_poll_get(self->thread);
    self->next_attempt = poll->timeout_new(poll, &(struct timeval){0}, connect_to_avahi, self);
    return self->next_attempt && libavahi.threaded_poll_start(self->thread) == 0;
}

struct announcement *mdns_announce(const char *address, const unsigned ports[MDNS_SERVICES],
                                   void (*report)(const char *line))
{
    AvahiAddress parsed;
    if (!parse(address, &parsed) || is_loopback(&parsed))
        return NULL;
    const char *failure = libavahi_load();
    struct announcement *self = failure ? NULL : calloc(1, sizeof *self);
    if (!self) {
        report_failure(report, failure ? failure : "out of memory");
        return NULL;
    }
    memcpy(self->ports, ports, sizeof self->ports);
    self->interface = find_interface(&parsed);
    self->protocol = strcmp(address, "::") == 0 ? AVAHI_PROTO_UNSPEC : parsed.proto;
    self->report = report;
    if (!start_thread(self))
        report_error(self, AVAHI_ERR_OS);
    return self;
}

void mdns_withdraw(struct announcement *announcement)
{
    if (!announcement)
        return;
    if (announcement->thread)
        libavahi.threaded_poll_stop(announcement->thread);
    if (announcement->client)
        libavahi.client_free(announcement->client);
    if (announcement->thread)
        libavahi.threaded_poll_free(announcement->thread);
    free(announcement);
}
