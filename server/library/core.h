/*
 * What the files of the library share.
 *
 * `lock` guards the open disks, clients, handles, tokens and hidden disks in memory. Nobody waits
 * for the database while holding it, so the event loop may take it. Locks are taken in this order:
 *
 *     1. a lock that makes several steps one: `drives`, `token_changes`, the indexer's
 *        `describing`, or the recorder's `storing`
 *     2. the store's writing connection, which the commit thread holds while it takes `lock`
 *     3. `lock`, and then `waking`
 *     4. a lock that is held for a moment, and under which no other is taken: the commit queue's,
 *        and whichever a client's `wake` or the watcher takes
 */
#ifndef HUBRING_CORE_H
#define HUBRING_CORE_H

#include <sys/queue.h>

#include "budget.h"
#include "indexer_state.h"
#include "library.h"
#include "recorder_state.h"
#include "store.h"

struct library {
    struct store *store;
    int64_t episode_gap;
    bool has_members;
    struct indexer indexer;
    struct recorder recorder;
    pthread_mutex_t token_changes; /* makes a change in the store and in memory one step */
    pthread_mutex_t drives;        /* makes a swap and its events one step; taken before `lock` */
    pthread_mutex_t waking;        /* keeps a client from leaving while it is being woken */

    pthread_mutex_t lock;   /* guards the rest */
    pthread_cond_t changed; /* an open disk was released, or its changes were committed */
    LIST_HEAD(, open_disk) open_disks;
    LIST_HEAD(, client) clients;
    uint64_t clients_seen;
    uint64_t changes; /* as in struct session_state */
    size_t memory;    /* of the sectors behind all handles, and what is lent */
    size_t lent_memory;
    struct token *tokens;
    size_t token_count;
    struct hidden_disk *hidden;
    size_t hidden_count;
    library_watcher *watcher;
    void *watcher_context;
};

void library_lock(struct library *library);
void library_unlock(struct library *library);
/* Call these two with the library locked. */
enum status library_require_memory(const struct library *library, size_t more, struct error *error);
void library_notify_locked(struct library *library, enum library_event event, uint64_t disk);
/* The same, for a caller that does not hold the lock. */
void library_notify(struct library *library, enum library_event event, uint64_t disk);
/* True if a revision at `time` would join the episode, were it from the same client. */
bool library_episode_is_open(const struct library *library, const struct episode *episode,
                             int64_t time);

#endif
