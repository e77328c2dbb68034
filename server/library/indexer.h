/*
 * Summaries, file counts and the index of file names come from catalogues, which take too long to
 * read between two sector writes. So a write only marks its episode as undescribed. The indexer's
 * thread describes episodes once they are over, and whoever needs one sooner does it on the spot.
 * It all works from the store, so a crash loses none of it.
 */
#ifndef HUBRING_INDEXER_H
#define HUBRING_INDEXER_H

#include "core.h"

void indexer_start(struct indexer *indexer, struct library *library);
void indexer_stop(struct indexer *indexer);
/* There are new revisions. */
void indexer_wake(struct indexer *indexer);

/*
 * None of these fails: where the store cannot be read or written, a description stays as it was.
 */

/* Brings an episode from episode_table_at up to date, in the store and in `episode`. */
void indexer_describe(struct indexer *indexer, uint64_t disk, struct episode *episode);
/* Brings the description of `only` that disk up to date, or with 0 that of every disk. */
void indexer_catch_up(struct indexer *indexer, uint64_t only);

#endif
