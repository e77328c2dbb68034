/* What a share is called, where it listens, and whom it lets in. */
#ifndef HUBRING_SHARE_OPTIONS_H
#define HUBRING_SHARE_OPTIONS_H

#include "endpoint.h"

#define SHARE_NAME "hubring"
#define SHARE_USER "hubring"

enum {
    SMB_PORT = 445
};

struct share_options {
    struct endpoint endpoint;
    const char *password; /* NULL to serve guests */
    bool read_only;
    bool announce;
};

#endif
