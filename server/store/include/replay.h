/* Reads the history that history.h describes. */
#ifndef HUBRING_REPLAY_H
#define HUBRING_REPLAY_H

#include "history.h"

/* A disk, as far as its history has been replayed. Free it with disk_free(&replay->disk). */
struct replay {
    uint64_t id;
    uint64_t revision;
    int64_t time;
    struct form form;
    struct disk disk;
    size_t backlog;   /* bytes of deltas since the last keyframe */
    uint64_t damaged; /* the bad revision that this one rests on, or 0 */
};

/* Refuses a revision that is not there, or rests on damage. It then gives an empty disk. */
struct replay replay_load(struct db *db, uint64_t disk, uint64_t revision);

/* The rows of a disk's revisions or keyframes after one number and up to another, oldest first. */
struct row replay_revisions(struct db *db, uint64_t disk, uint64_t after, uint64_t last);
struct row replay_keyframes(struct db *db, uint64_t disk, uint64_t after, uint64_t last);
/* Applies the next of those rows. False after the last. */
bool replay_next(struct replay *replay, struct row *rows);

#endif
