/*
 * A disk that somebody is using. It is in memory for as long as that lasts, and no longer.
 *
 * Readers see its `stable` state. A change is made to its `tip`, and queued; the store takes the
 * whole queue at once, and when that is synced, the tip as it was then becomes stable. If it
 * fails, so does all that was queued behind it.
 *
 * The writer's sector writes come straight from the event loop. Everything else first *acquires*
 * the medium, which holds off the writer and all others, and waits until nothing is queued. So
 * whoever has acquired it sees one state, in memory and in the store, and may take its time.
 */
#ifndef HUBRING_MEDIUM_H
#define HUBRING_MEDIUM_H

#include "disk_table.h"
#include "draft.h"

STAILQ_HEAD(changes, change);

struct medium {
    LIST_ENTRY(medium) link;
    struct library *library;
    uint64_t id;
    unsigned users; /* handles, threads that acquire it, and its job */
    bool acquired;
    TAILQ_HEAD(, handle) handles; /* oldest first */
    struct disk_info info;        /* as of the last medium_acquire; only its labels are kept up */

    bool loaded;
    size_t memory; /* its share of the library's */
    struct state stable, tip;
    struct authorship authorship; /* these three belong to the tip */
    struct episode episode;
    size_t backlog;

    struct changes queued;
    size_t queued_bytes;
    struct handle *author; /* of what is queued or landing, if that is a handle, and still open */
    const char *displaces; /* if it is no handle: why the writer turns stale when it lands */
    bool submitted;
    struct job job;
    struct changes landing; /* what the store has taken, and the state that it leads to */
    struct state landed;
    enum status status; /* of the last changes to land */
    struct error error;
};

/* These are called with the library unlocked. */

enum status medium_acquire(struct library *library, uint64_t disk, struct medium **acquired,
                           struct error *error);
void medium_release(struct medium *medium);
/* Brings an acquired medium's sectors into memory, unless they are there. */
enum status medium_load(struct medium *medium, struct error *error);
/* Refuse an acquired medium that is in the bin; and one that is there or protected. */
enum status medium_require_shelved(const struct medium *medium, struct error *error);
enum status medium_require_writable(const struct medium *medium, struct error *error);
/* Copies that revision, or with 0 the newest, if it happens to be in memory. */
bool medium_peek(struct library *library, uint64_t disk, uint64_t revision,
                 struct version *version);
/* True if the pause after an episode from the store is long enough to have ended it. */
bool medium_episode_is_over(struct library *library, uint64_t disk, const struct episode *episode);

/* These are called with it locked. */

/* NULL if nobody is using the disk. */
struct medium *medium_find(struct library *library, uint64_t disk);
/* Gives up one use, and frees the medium after the last. */
void medium_drop(struct medium *medium);
bool medium_is_at_rest(const struct medium *medium);
/* Makes that state the stable one. */
void medium_publish(struct medium *medium, const struct state *state);

#endif
