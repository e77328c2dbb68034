/* A file that was made in a mount, and is no disk yet. It has a spool of its own. */
#ifndef HUBRING_NEW_FILE_H
#define HUBRING_NEW_FILE_H

#include "session.h"
#include "spool.h"

bool new_file_create(struct spool *spool, const struct session *session);
/* Where the import is to put it. A file that was waiting no longer does. */
bool new_file_set_name(struct spool *spool, const char *folder, const char *name);

/* Puts the file and its record on stable storage, and the record from now on. */
void new_file_sync(struct spool *spool);

/* Notes whether the file is whole and only waits for the server, so that a later hubring knows. */
void new_file_set_waiting(struct spool *spool, bool waiting);
bool new_file_is_waiting(const struct spool *spool);
/*
 * Gives the new disk, which the caller owns, and tells the user. After NULL, `later` says whether
 * it is worth trying again; if not, the user has been told why.
 */
json_t *new_file_import(const struct spool *spool, struct session *session, bool *later);
/* Moves the file to the kept ones, and removes the spool. */
void new_file_give_up(struct spool *spool);

#endif
