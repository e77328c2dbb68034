/* A blocking client of any of the servers, which does the same work against each. */
#ifndef HUBRING_PEER_H
#define HUBRING_PEER_H

#include "servers.h"
#include "wire.h"

enum protocol {
    WIRE,
    WIRE_IN_WEBSOCKET,
    NBD,
    ECHO,
};

struct peer {
    enum protocol protocol;
    int socket;
    uint16_t handle;
    uint64_t random;
    struct hr_writer request, input;
    size_t used; /* of the input */
};

/* `name` is the client's, on the wire. */
struct peer peer_connect(const struct server *server, enum protocol protocol, const char *name);
void peer_disconnect(struct peer *peer);
/* On the wire only. */
void peer_open(struct peer *peer, uint64_t disk, enum hr_mode mode);
void peer_close(struct peer *peer);

/*
 * Sends `count` requests in one write, for random sectors of 128 bytes beyond the directory, and
 * checks every reply. Each write has new random data, and is answered only once it is synced.
 */
void peer_read(struct peer *peer, unsigned count);
void peer_write(struct peer *peer, unsigned count);

#endif
