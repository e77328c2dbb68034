/*
 * A disk that somebody is using. It is in memory for as long as that lasts, and no longer.
 *
 * Readers see its `stable` state. A change is made to its `tip`, and queued; the store takes the
 * whole queue at once, and when that is synced, the tip as it was then becomes stable. If it
 * fails, so does all that was queued behind it.
 *
 * The writer's sector writes come straight from the event loop. Everything else first *acquires*
 * the open disk, which holds off the writer and all others, and waits until nothing is queued. So
 * whoever has acquired it sees one state, in memory and in the store, and may take its time.
 */
#ifndef HUBRING_OPEN_DISK_H
#define HUBRING_OPEN_DISK_H

#include "disk_table.h"
#include "wipe.h"

STAILQ_HEAD(changes, queued_change);

struct open_disk {
    LIST_ENTRY(open_disk) link;
    struct library *library;
    uint64_t id;
    unsigned users; /* handles, threads that acquire it, and its job */
    bool acquired;
    TAILQ_HEAD(, handle) handles; /* oldest first */
    struct disk_info info; /* as of the last open_disk_acquire; only its labels are kept up */

    bool loaded;
    size_t memory; /* its share of the library's */
    struct disk_state stable, tip;
    struct last_author last_author; /* these four belong to the tip */
    struct episode episode;
    struct wipe_tracker wipes;
    size_t backlog;

    struct changes queued;
    size_t queued_bytes;
    struct handle
        *author; /* of what is queued or being committed, if that is a handle, and still open */
    const char *displaces; /* if it is no handle: why the writer turns stale when it is committed */
    bool submitted;
    struct commit_job job;
    struct changes committing; /* what the store has taken, and the state that it leads to */
    struct disk_state committed;
    uint64_t undescribed; /* an episode that is stored as that; guarded by the writing connection */
    enum status status;   /* of the last changes to be committed */
    struct error error;
};

/* These are called with the library unlocked. */

enum status open_disk_acquire(struct library *library, uint64_t disk, struct open_disk **acquired,
                              struct error *error);
/* Stands in for a disk that the library lacks, so that a scratch handle can belong to it. */
struct open_disk *open_disk_acquire_missing(struct library *library, struct hr_span name,
                                            enum hr_system system);
void open_disk_release(struct open_disk *open_disk);
/* Brings an acquired open disk's sectors into memory, unless they are there. */
enum status open_disk_load(struct open_disk *open_disk, struct error *error);
/* Refuse an acquired open disk that is in the bin; and one that is there or protected. */
enum status open_disk_require_unbinned(const struct open_disk *open_disk, struct error *error);
enum status open_disk_require_writable(const struct open_disk *open_disk, struct error *error);
/* Copies that revision, or with 0 the newest, if it happens to be in memory. */
bool open_disk_peek(struct library *library, uint64_t disk, uint64_t revision,
                    struct version *version);
/* True if the pause after an episode from the store is long enough to have ended it. */
bool open_disk_episode_is_over(struct library *library, uint64_t disk,
                               const struct episode *episode);

/* These are called with it locked. */

/* NULL if nobody is using the disk. */
struct open_disk *open_disk_find(struct library *library, uint64_t disk);
/* Gives up one use, and frees the open disk after the last. */
void open_disk_drop(struct open_disk *open_disk);
void open_disk_wake_writers(struct open_disk *open_disk);
bool open_disk_is_at_rest(const struct open_disk *open_disk);
/* Makes that state the stable one. */
void open_disk_publish(struct open_disk *open_disk, const struct disk_state *state);

#endif
