/* A draft is a file that was made in a mount, and is no disk yet. It has a spool of its own. */
#ifndef HUBRING_DRAFT_H
#define HUBRING_DRAFT_H

#include "call.h"
#include "spool.h"

bool draft_create(struct spool *draft, struct server *server, const char *name);
const char *draft_name(const struct spool *draft);
void draft_rename(struct spool *draft, const char *name);
/* False for a name that is hidden, or has no image's extension: a temporary file or a backup. */
bool is_image_name(const char *name);

/* Notes whether the file is whole and only waits for the server, so that a later hubring knows. */
void draft_set_waiting(struct spool *draft, bool waiting);
bool draft_is_waiting(const struct spool *draft);
/*
 * Gives the new disk, which the caller owns, and tells the user. After NULL, `later` says whether
 * it is worth trying again; if not, the user has been told why.
 */
json_t *draft_import(const struct spool *draft, struct server *server, bool *later);
/* Moves the file to the kept ones, and removes the spool. */
void draft_give_up(struct spool *draft);

#endif
