/* What the library knows of clients and their handles. handle.h has the rules. */
#ifndef HUBRING_HANDLE_STATE_H
#define HUBRING_HANDLE_STATE_H

#include <stdatomic.h>

#include "client.h"
#include "staging.h"

struct client {
    LIST_ENTRY(client) link;
    struct library *library;
    char name[NAME_SIZE], member[NAME_SIZE];
    enum role role;
    uint64_t instance, token;
    uint16_t systems; /* as in struct hr_hello: not 0 for a bridge */
    bool is_session;
    uint64_t serial; /* a later connection has a higher one */
    void (*wake)(void *context);
    void *context;

    LIST_HEAD(, handle) handles;
    unsigned handle_count;
    uint16_t last_number;

    struct drive_state drive_states[UINT8_MAX + 1]; /* by unit */
    bool swapped[UINT8_MAX + 1];                    /* the units whose DRIVE event is due */
    bool has_swaps;
    atomic_bool has_events; /* these two may be read without the lock */
    const char *_Atomic token_end;
};

#define CLIENT_LABEL(client) ACTOR_LABEL((client)->name, (client)->member)

/* The copy that a scratch handle writes, or that a read handle stays at. */
struct private_copy {
    struct disk_state state;
    struct shell shell; /* of an image that was put */
    size_t memory;      /* its share of the library's */
    bool written;
};

struct handle {
    LIST_ENTRY(handle) of_client;
    TAILQ_ENTRY(handle) of_disk;
    struct client *client;
    struct open_disk *open_disk;
    uint16_t number;
    uint8_t unit;
    char holder[NAME_SIZE]; /* the client that a session holds the disk for, or empty */
    enum hr_mode mode;
    enum disk_access access;  /* what the disk is for its client. Once hidden, it stays so */
    struct private_copy *own; /* NULL if it follows the open disk */
    bool rescues;             /* it is scratch on a stand-in for its base: see rescue.h */

    const char *stale;        /* why it is no longer a writer, or NULL */
    enum status failure;      /* of a commit, after which it takes no more changes */
    uint64_t confirmed;       /* its changes up to this revision are on stable storage */
    unsigned pending_replies; /* replies */

    unsigned events;  /* a bit for each kind that is due */
    unsigned unheard; /* events sent since the client was last heard; only the loop uses these */
    int64_t quiet_until;
};

#endif
