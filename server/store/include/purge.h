/*
 * Discards disks. A long history goes in short transactions, so that it holds up no writer, and
 * needs little room in the log. Its disk is gone with the first of them.
 */
#ifndef HUBRING_PURGE_H
#define HUBRING_PURGE_H

#include "store.h"

/* The first transaction, which is all that a short history needs. */
void purge_begin(struct db *db, uint64_t disk);
/* The rest, for every disk. What a failure or a crash leaves is done by the next call. */
void purge_finish(struct store *store);

#endif
