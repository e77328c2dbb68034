/* Clients and handles, and the rule of one writer. Call all of these with the library locked. */
#ifndef HUBRING_HANDLE_H
#define HUBRING_HANDLE_H

#include <stdatomic.h>

#include "open_disk.h"

struct client {
    LIST_ENTRY(client) link;
    struct library *library;
    char name[NAME_SIZE];
    uint64_t instance, token;
    bool is_session;
    uint64_t serial; /* a later connection has a higher one */
    void (*wake)(void *context);
    void *context;

    LIST_HEAD(, handle) handles;
    unsigned handle_count;
    uint16_t last_number;

    bool swapped[UINT8_MAX + 1]; /* the units whose DRIVE event is due */
    bool has_swaps;
    atomic_bool has_events, revoked; /* these two may be read without the lock */
};

/* The copy that a scratch handle writes, or that a read handle stays at. */
struct private_copy {
    struct disk_state state;
    struct shell shell; /* of an image that was put */
    size_t memory;      /* its share of the library's */
};

struct handle {
    LIST_ENTRY(handle) of_client;
    TAILQ_ENTRY(handle) of_disk;
    struct client *client;
    struct open_disk *open_disk;
    uint16_t number;
    uint8_t unit;
    enum hr_mode mode;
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

/* True if it was opened for writing, and is not stale. */
bool handle_is_writer(const struct handle *handle);
/* The state that the handle reads. */
const struct disk_state *handle_state(const struct handle *handle);
enum status handle_require_fresh(const struct handle *handle, struct error *error);
/* Brings the library's memory up to date with the handle's own copy. */
void handle_account(struct handle *handle);
void handle_raise(struct handle *handle, enum hr_event_kind kind);
void clients_raise_drive(struct library *library, const char *name, uint8_t unit);

/* The oldest handle that may write, were the disk not protected; or NULL. */
struct handle *handles_writer(const struct open_disk *open_disk);
/* The flags of an `info` record. `open_disk` is NULL for a disk that nobody is using. */
uint8_t handles_flags(const struct open_disk *open_disk, bool protected);
/* Appends the `info` record of any disk. */
void handles_put_info(struct library *library, const struct disk_info *info, struct hr_writer *out);
/* Turns a write handle stale. `why` is a literal that completes "the disk was". */
void handle_revoke(struct handle *handle, const char *why);
/* Does that to every write handle but `spared`, which may be NULL. */
void handles_revoke(struct open_disk *open_disk, const struct handle *spared, const char *why);
/* Tells those who wait for the disk, if it has no writer left. */
void handles_notify_free(struct open_disk *open_disk);
void handles_wake_writers(struct open_disk *open_disk);
/* The open disk's changes are committed, or have failed. */
void handles_committed(struct open_disk *open_disk);

#endif
