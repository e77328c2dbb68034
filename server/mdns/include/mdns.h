/*
 * Announcing Hubring's services on the LAN, and finding them, through this machine's avahi-daemon.
 * The server and the command both use this layer, so it uses only the loader.
 */
#ifndef HUBRING_MDNS_H
#define HUBRING_MDNS_H

#include <stdbool.h>

enum mdns_service {
    MDNS_HTTP,
    MDNS_HTTPS,
    MDNS_WIRE,
    MDNS_SHARE,
    MDNS_SERVICES,
};

struct announcement;

/*
 * Announces each service whose port is not 0 as "Hubring on HOST", on the networks that `address`
 * is on: a numeric one, such as 0.0.0.0. A thread does the work, waits for Avahi if that is away,
 * and gives `report` a line for a log at each change. NULL on loopback, where there is nothing to
 * do.
 */
struct announcement *mdns_announce(const char *address, const unsigned ports[MDNS_SERVICES],
                                   void (*report)(const char *line));
/* Takes NULL too. */
void mdns_withdraw(struct announcement *announcement);

/* All of this is a stranger's word. */
struct mdns_found {
    enum mdns_service service;
    const char *name;    /* "Hubring on attic" */
    const char *host;    /* "attic.local" */
    const char *address; /* numeric */
    unsigned port;
};

/*
 * Calls `visit` for each service, once for each network and protocol on which it answers. Takes a
 * few seconds. Gives NULL, or why it could not look.
 */
const char *mdns_browse(void (*visit)(void *context, const struct mdns_found *found),
                        void *context);

#endif
