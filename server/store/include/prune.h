/* Thins a disk's old revisions, by merging each run of them into the next one that is kept. */
#ifndef HUBRING_PRUNE_H
#define HUBRING_PRUNE_H

#include "store.h"

/*
 * Keeps the revision that was the newest at the time `cutoff` and all after it, the end of each
 * episode, and every snapshot. Adds to `removed`. Each step is a short transaction of its own,
 * and leaves the history whole. Shells are left for shells_sweep.
 */
enum status prune_disk(struct store *store, uint64_t disk, int64_t cutoff, bool dry_run,
                       uint64_t *removed, struct error *error);

#endif
