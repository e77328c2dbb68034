/* A blocking client of any of the servers, which does the same work against each. */
#ifndef HUBRING_PEER_H
#define HUBRING_PEER_H

#include "servers.h"
#include "wire.h"

enum protocol {
    WIRE,
    WIRE_IN_WEBSOCKET,
    HTTP,
    NBD,
    ECHO,
};

struct peer {
    enum protocol protocol;
    int socket;
    struct ssl_st *tls; /* or NULL */
    uint16_t handle;
    uint64_t random;
    struct hr_writer request, input;
    size_t used;              /* of the input */
    struct hr_writer payload; /* taken out of a WebSocket's frames */
    size_t frame_left;
};

/* `name` is the client's, on the wire; with NULL it says no HELLO. */
struct peer peer_connect(const struct server *server, enum protocol protocol, const char *name);
void peer_disconnect(struct peer *peer);
/* On the wire only. */
void peer_open(struct peer *peer, uint64_t disk, enum hr_mode mode);
void peer_close(struct peer *peer);
/* False if the server has no memory for it. */
bool peer_try_open(struct peer *peer, uint64_t disk, enum hr_mode mode);
/* Any request, which must succeed. Gives the size of its reply. */
size_t peer_call(struct peer *peer, uint8_t op, struct hr_span payload);
/* The status of the next reply. */
enum hr_status peer_reply(struct peer *peer);

/* Sends a request below /api/v1, and none of the body that it promises. */
void peer_ask(struct peer *peer, const char *method, const char *path, size_t promised);
/* Takes the head of the next reply, and gives its code. */
unsigned peer_reply_code(struct peer *peer);

/* Wraps what is to be sent, if the protocol needs that. */
void peer_wrap(struct peer *peer, struct hr_writer *bytes);
/* Sends what it can without waiting, and gives how much. After this, the peer never waits. */
size_t peer_offer(struct peer *peer, struct hr_span bytes);

/*
 * Sends `count` requests in one write, for random sectors of 128 bytes beyond the directory, and
 * checks every reply. Each write has new random data, and is answered only once it is synced.
 */
void peer_read(struct peer *peer, unsigned count);
void peer_write(struct peer *peer, unsigned count);

#endif
