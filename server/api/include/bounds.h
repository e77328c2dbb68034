/* Every limit of the HTTP port. docs/reference/server.md has the main ones for users. */
#ifndef HUBRING_BOUNDS_H
#define HUBRING_BOUNDS_H

#include <stdint.h>

#include "budget.h"

enum {
    /* WebSockets count towards none of these, but towards the hub's limit. */
    MAX_CONNECTIONS = 256, /* any more wait to be accepted */
    /*
     * With more open, a reply closes its connection. So idle ones never fill the port, and none
     * has to be closed early, which would lose a request that is just being sent on it.
     */
    MAX_KEPT_CONNECTIONS = 64,
    MAX_REQUESTS = 128,
    MAX_LIVE_STREAMS = 64,

    /* In milliseconds */
    HEAD_TIME = 10000,
    IDLE_TIME = 30000,        /* in its place, for the next request on a connection */
    CROWDED_HEAD_TIME = 1000, /* in place of the first, while MAX_CONNECTIONS are open */
    STALL_TIME = 30000,       /* that a body or a reply may fall behind SLOWEST_RATE */
    LINGER_TIME = 5000,       /* that the body of a refused request is still taken, and ignored */
    SLOWEST_RATE = 1000,      /* bytes a second */

    MAX_HEAD_SIZE = 8 * KIB,
    MAX_JSON_SIZE = 16 * KIB,
    MAX_ARCHIVE_SIZE = 512 * MIB,
    MAX_UPLOADS_SIZE = 1024 * MIB, /* of all that are under way */
    BODY_MEMORY = 192 * KIB,       /* of one body; the rest goes to a file */
    MAX_BODIES_MEMORY = 8 * MIB,   /* that all would take, if BUDGET_BODIES had the room */
    SMALL_REPLY = 32 * KIB,        /* is never refused, so neither is the reply to a change */
    MAX_REPLIES_MEMORY = 12 * MIB, /* in place of BUDGET_BODIES, while the volume is full */

    MAX_MEMBERS = 50000,
    MAX_NESTING = 4, /* archives and compressed files, one within another */
    /* Unpacking stops when the server is over the first, and has grown by the second. */
    UNPACKING_CEILING = 96 * MIB,
    UNPACKING_GROWTH = 24 * MIB,
    UNPACKING_MARGIN = 2 * MIB, /* and when it comes this near to its budget */

    DEFAULT_PAGE = 100,
    MAX_PAGE = 1000,
};

#define MAX_UNPACKED_SIZE (UINT64_C(2048) * MIB)

#endif
