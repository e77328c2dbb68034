/* Which KEEP made a disk. */
#ifndef HUBRING_KEEPS_H
#define HUBRING_KEEPS_H

#include "db.h"
#include "records.h"

struct keep {
    uint8_t hash[HASH_SIZE]; /* of the client's instance, the name that it gave, and the sectors */
    uint64_t connection;
};

void keeps_add(struct db *db, uint64_t disk, const struct keep *keep);
/* The disk that the same KEEP made on another connection, if it is still as it was made; or 0. */
uint64_t keeps_find(struct db *db, const char *viewer, const struct keep *keep);

#endif
