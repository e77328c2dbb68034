/* Describing the disks that a migration has left unindexed. */
#ifndef HUBRING_REINDEX_H
#define HUBRING_REINDEX_H

#include "core.h"

/*
 * Describes a few of those after `*disk`, and moves that past them. False if there are no more.
 * Like the indexer's own functions, it never fails.
 */
bool reindex_some(struct indexer *indexer, uint64_t *disk);
/* Describes that disk, if it is one of them. */
void reindex_one(struct indexer *indexer, uint64_t disk);

#endif
