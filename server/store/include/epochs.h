/*
 * A disk's number and revision mean something only in the history that gave them out. Another
 * library has the same numbers, and so has a restored backup, for other changes.
 *
 * So each start of the daemon begins an *epoch* with a random id, and the database lists the epochs
 * whose changes it holds in full. A client remembers in which epoch it saw a disk, and what it
 * remembers holds wherever that epoch is listed. A copy of a stopped library lacks the later
 * epochs. A backup has only part of the epoch in which it was made, and drops it when first served.
 */
#ifndef HUBRING_EPOCHS_H
#define HUBRING_EPOCHS_H

#include "db.h"

/* Oldest first. The first is the library's own id, and the last is the present epoch. */
struct epochs {
    uint64_t *ids;
    size_t count;
};

void epochs_begin(struct db *db);
void epochs_end(struct db *db);
/* True in any copy that was made while the library was served, and after a crash. */
bool epochs_last_is_running(struct db *db);
void epochs_drop_last(struct db *db);
/* The caller frees `ids`. */
struct epochs epochs_load(struct db *db);

struct hr_identity epochs_identity(const struct epochs *epochs);
bool epochs_include(const struct epochs *epochs, uint64_t id);

#endif
