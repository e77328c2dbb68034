/*
 * Room that is set aside in a file beside the database, as the way out of a full volume: starting,
 * deleting, pruning, purging and backing up all need some. They borrow it, and nothing else can.
 *
 * When the volume cannot hold the whole reserve and SQLite's log as well, it is *tight*. Then the
 * log gets its room first, and the database may reuse its free pages but not grow. So a purge makes
 * room for writes, and writes never wear the reserve down.
 */
#ifndef HUBRING_RESERVE_H
#define HUBRING_RESERVE_H

#include <pthread.h>

#include "db.h"

struct reserve {
    pthread_mutex_t lock; /* guards the rest */
    int descriptor;       /* -1 if there was no room even for an empty file */
    char *path;
    unsigned borrowers;
    bool lent, tight;
    bool capped; /* the writing connection has been told not to grow the database */
};

/* None of these fails: a reserve that cannot be had is done without. */

void reserve_open(struct reserve *reserve, const char *database);
void reserve_close(struct reserve *reserve);
/* Gives the room to the volume, if that is nearly full. */
void reserve_borrow(struct reserve *reserve);
/* True if the room is still to be taken back, which reserve_after_commit does. */
bool reserve_return(struct reserve *reserve);
bool reserve_is_tight(struct reserve *reserve);
/* True if the volume has less room left than the log needs. */
bool reserve_volume_is_nearly_full(struct reserve *reserve);

/* For the writing connection: before its statements, and outside a transaction. */
void reserve_before_write(struct reserve *reserve, struct db *db);
void reserve_after_commit(struct reserve *reserve, struct db *db, enum status status);

#endif
