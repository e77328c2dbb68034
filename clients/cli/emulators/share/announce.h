/* Making a share known: by Avahi to macOS and Linux, and by wsdd, if it is there, to Windows. */
#ifndef HUBRING_SHARE_ANNOUNCE_H
#define HUBRING_SHARE_ANNOUNCE_H

#include <sys/types.h>

#include "endpoint.h"

struct share_announcement {
    struct announcement *mdns;
    pid_t wsdd; /* or 0 */
};

/* Does nothing on loopback. A share works unannounced, so this cannot fail. */
struct share_announcement announce_share(const struct endpoint *endpoint);
/* Takes one that is zeroed too. */
void withdraw_share(struct share_announcement *announcement);

#endif
