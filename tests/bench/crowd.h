/* Clients that take a server to its limits. A limit that they do not reach ends the program. */
#ifndef HUBRING_CROWD_H
#define HUBRING_CROWD_H

#include <stdatomic.h>

#include "peer.h"

/* What the library must hold. */
enum {
    LASER_DISK = 1,
    MEDIUM_DISK,  /* of 720 KB */
    LARGEST_DISK, /* of 2.88 MB, in an image of LARGEST_IMAGE bytes */
    LARGEST_IMAGE = 8 * 1024 * 1024,
};

struct wire_crowd {
    struct wire_client {
        struct peer peer;
        struct hr_span unsent;
    } * clients;
    size_t count;
    struct hr_writer tracks, few_tracks, exports, image;
    pthread_t sender;
    atomic_bool leaving;
};

/*
 * Takes every connection that `others` leave, and all the memory for disks. Some then send the
 * largest frame but for its last byte; the rest ask for tracks or the largest image, and never
 * read.
 */
void wire_crowd_arrive(struct wire_crowd *crowd, const struct server *server,
                       enum protocol protocol, size_t others);
/* By the daemon's log: only those that held up large frames were cut off, and some were. */
void wire_crowd_require_stayed(void);
void wire_crowd_leave(struct wire_crowd *crowd);

struct http_crowd {
    struct peer *peers;
    size_t count;
};

/*
 * Takes every event stream, and all but a few uploads, requests and connections. It finishes no
 * body and reads no reply, so the server bears with it for 30 s.
 */
void http_crowd_arrive(struct http_crowd *crowd, const struct server *server);
void http_crowd_leave(struct http_crowd *crowd);

#endif
