/*
 * Puts a new library in the place of an old one, which is several files, as one step.
 *
 * The new files are made in the folder DB.restoring. Until that is renamed to DB.restore-ready,
 * the old library is untouched. From then on the swap is certain: the old files move in, the new
 * ones move out, and the folder becomes DB.before-restore-TIME. Those moves can be taken up again
 * after a kill or a power cut, and every start of hubringd does so first.
 */
#ifndef HUBRING_SWAP_H
#define HUBRING_SWAP_H

#include "files.h"

struct swap {
    const char *database; /* as it was given, which is what its admin token is beside */
    struct path target;   /* the file itself, if that is a symbolic link */
    struct path folder;   /* under its present name; empty once it is gone */
    int database_lock, folder_lock;
    bool certain;
};

/* It opens the old library, which perhaps only root can. Call swap_end whatever follows. */
void swap_init(struct swap *swap, const char *database);
/* Refuses a library that is being served. */
enum status swap_begin(struct swap *swap, struct error *error);
/* Where the caller makes the new library. An admin token beside it replaces the old one. */
struct path swap_new_database(const struct swap *swap);
/* After this, `folder` has the old library, unless there was none. */
enum status swap_commit(struct swap *swap, struct error *error);
/* Discards the new library, unless the swap has become certain. */
void swap_end(struct swap *swap);

/* Finishes a swap that was interrupted, if there is one. */
enum status swap_resume(const char *database, struct error *error);

#endif
