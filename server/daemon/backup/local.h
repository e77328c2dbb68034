/*
 * How `hubringd --backup-to` gets a backup from the hubringd that serves the library, whatever its
 * ports, certificate and tokens are. The server listens on an abstract Unix socket. The socket's
 * name and a key, both random, are in the private file DB.backup-key. So whoever can read the
 * library can ask, and nobody else. Each end also checks that the other runs as the same user.
 *
 *     client:  the key
 *     server:  a `struct local_head`, and then the backup
 *     client:  one byte, once the copy has verified and is kept
 *     server:  records that in the activity, and closes
 */
#ifndef HUBRING_LOCAL_H
#define HUBRING_LOCAL_H

#include <sys/socket.h>
#include <sys/un.h>

#include "backup_summary.h"
#include "files.h"

enum {
    LOCAL_KEY_SIZE = 16,
    LOCAL_PIECE_SIZE = 64 * 1024,
};

/* The whole of DB.backup-key. */
struct local_secret {
    uint8_t name[LOCAL_KEY_SIZE], key[LOCAL_KEY_SIZE];
};

/* Another version of hubringd may be at the other end, so this must never change. */
struct local_head {
    uint64_t size; /* 0 for a failure */
    char sha256[HASH_TEXT_SIZE];
    char failure[511];
};

struct path local_secret_path(const char *database);
struct sockaddr_un local_address(const struct local_secret *secret);
bool local_peer_is_same_user(int connection);
/* All of it, or false. */
bool local_send(int connection, const void *bytes, size_t size);
bool local_receive(int connection, void *bytes, size_t size);

#endif
