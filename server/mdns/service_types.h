/* What each service is called in DNS-SD. */
#ifndef HUBRING_SERVICE_TYPES_H
#define HUBRING_SERVICE_TYPES_H

#include <stddef.h>

#include "mdns.h"

static const struct service_type {
    const char *type;
    const char *subtype; /* that tells Hubring's from others of a common type, or NULL */
    const char *text;    /* its TXT record, or NULL */
} service_types[MDNS_SERVICES] = {
    [MDNS_HTTP] = {"_http._tcp", "_hubring._sub._http._tcp", "path=/"},
    [MDNS_HTTPS] = {"_https._tcp", "_hubring._sub._https._tcp", "path=/"},
    [MDNS_WIRE] = {"_hubring._tcp", NULL, NULL},
    [MDNS_SHARE] = {"_smb._tcp", "_hubring._sub._smb._tcp", "path=/hubring"},
};

#endif
