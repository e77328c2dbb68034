/*
 * The hidden disks and their owners, in memory, so that events can be kept from other members
 * without a wait for the database. A purged disk stays until the server stops.
 */
#ifndef HUBRING_HIDDEN_H
#define HUBRING_HIDDEN_H

#include "core.h"

void hidden_load(struct library *library, struct db *db);
void hidden_free(struct library *library);
/* With the library locked: takes the disk's owner and access. */
void hidden_update(struct library *library, const struct disk_info *disk);
/* With it unlocked: whether the disk is hidden from anybody. */
bool hidden_has(struct library *library, uint64_t disk);

/* What a hidden disk is called in another disk's history, which others may come to read. */
#define HIDDEN_DISK "a hidden disk"

#endif
