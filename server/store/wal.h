/*
 * Upkeep of SQLite's write-ahead log, done when a commit's replies are already on their way.
 *
 * A checkpoint holds up every writer, so it must be short. Sector writes log the same few pages
 * again and again, and may log many before one. Bulk work logs different pages, and may log fewer.
 *
 * A sync takes twice as long if it makes the file grow. So until the log has its usual size, and
 * is only written over, it is extended ahead of the commits with zeros, which are no valid frames.
 */
#ifndef HUBRING_WAL_H
#define HUBRING_WAL_H

#include "db.h"

struct wal {
    struct db *db;
    int64_t frame_size;
    int64_t frames, frames_before; /* after the latest commit, and after the one before */
    int64_t work;                  /* that a checkpoint would have, in frames of sector writes */
    int64_t commits;               /* that could have had it extended */
    int64_t size;                  /* of the file, when it was last looked at */
};

/* Takes over the checkpoints of the writing connection. */
void wal_init(struct wal *wal, struct db *db);
/* Call these outside a transaction. Neither fails: what is left undone is tried again. */
void wal_checkpoint_if_due(struct wal *wal, bool after_bulk_work);
void wal_extend_if_due(struct wal *wal);

#endif
