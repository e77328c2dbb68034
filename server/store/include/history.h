/*
 * Every version of every sector.
 *
 * A revision is one row, which holds the delta from its *base*: the revision before it, or an
 * earlier one once `prune` has merged those between, or 0, the empty disk. Its key joins the disk's
 * number to its own, so a disk's history lies together, in order, and needs no index. A sector
 * write adds that row and changes no other, so that its commit syncs a single page. Large deltas
 * are kept in a table apart: in front of a large row, SQLite leaves its pages half empty.
 *
 * To load a revision is to replay deltas from a *keyframe*: a second row for some revision, whose
 * base is the empty disk. One is due whenever the deltas since the last come to twice the disk's
 * size. The two newest are kept, which bounds the work for recent revisions; of the others every
 * fourth is, which bounds it for all, at an eighth of the deltas' room. Keyframes hold nothing that
 * the revisions do not, so a damaged one is passed over.
 *
 * Each row has a checksum and names its base. So a row that is damaged or missing is noticed, and
 * no revision that rests on it is served.
 */
#ifndef HUBRING_HISTORY_H
#define HUBRING_HISTORY_H

#include "db.h"
#include "disk.h"
#include "pack.h"

/* For SQL. A range is a disk's revisions after one and up to another. */
#define SQL_MAX_REVISION "0xFFFFFFFFF"
#define SQL_KEY(disk, revision) "(" disk " << 36 | " revision ")"
#define SQL_NUMBER(key) "(" key " & " SQL_MAX_REVISION ")"
#define SQL_RANGE(disk, after, last) "id > " SQL_KEY(disk, after) " AND id <= " SQL_KEY(disk, last)
#define SQL_OF_DISK(disk) SQL_RANGE(disk, "0", SQL_MAX_REVISION)
#define SQL_NEWEST_KEY(disk) "(SELECT max(id) FROM revisions WHERE " SQL_OF_DISK(disk) ")"
#define REVISION_BITS 36
#define MAX_REVISION ((UINT64_C(1) << REVISION_BITS) - 1)

/* How a revision is exported. */
struct form {
    char container[CONTAINER_NAME_SIZE];
    uint8_t shell[HASH_SIZE]; /* all zeros for none */
};

struct revision {
    uint64_t disk, number, base;
    int64_t time;
    struct form form; /* with no container where it is that of the base */
    struct packed delta;
};

/* The keyframe for a revision, which leaves the disk as `whole`. The caller frees its delta. */
struct revision history_keyframe(const struct revision *revision, const struct disk *whole);

/* Both compress a delta that is there to stay, if the caller has not. */
void history_add(struct db *db, struct revision *revision);
/* `revision` must have its form. */
void history_add_keyframe(struct db *db, struct revision *revision);
bool history_keyframe_is_due(size_t backlog, const struct disk *disk);
/*
 * Puts `revision` in place of all from after its base up to itself, and its `keyframe`, which may
 * be NULL, in place of theirs.
 */
void history_merge(struct db *db, struct revision *revision, struct revision *keyframe);

/* 0 if there is no such disk. */
uint64_t history_newest(struct db *db, uint64_t disk);
/* The oldest revision from `first` on that has not been pruned, and how far those after it go
 * without a gap, up to `last`. False if there is none. */
bool history_kept_run(struct db *db, uint64_t disk, uint64_t *first, uint64_t *last);
/* Refuses a revision that never was, or has been pruned. */
void history_require(struct db *db, uint64_t disk, uint64_t revision);
uint32_t history_checksum(const struct revision *revision, struct hr_span delta);

#endif
