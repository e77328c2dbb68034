/* Episodes. Whether one is `settled` depends on the clock, and is left to the caller. */
#ifndef HUBRING_EPISODE_TABLE_H
#define HUBRING_EPISODE_TABLE_H

#include "db.h"
#include "records.h"

/* The one that holds the revision. False if there is none. */
bool episode_table_at(struct db *db, uint64_t disk, uint64_t revision, struct episode *episode);
/* The first revision of the newest wipe, or 0. */
uint64_t episode_table_last_wipe(struct db *db, uint64_t disk);
/* The same for the wipe that stood at that revision, unless it has been dismissed. */
uint64_t episode_table_wipe_at(struct db *db, uint64_t disk, uint64_t revision);
/* True if that member made every episode from the one that starts at `first` to the newest. */
bool episode_table_all_by(struct db *db, uint64_t disk, uint64_t first, const char *member);
/* Moves both on to the next episode that is not described. False if there is none. */
bool episode_table_next_undescribed(struct db *db, uint64_t *disk, uint64_t *first);
/* The summary that it started with. */
void episode_table_note(struct db *db, uint64_t disk, uint64_t first, char note[SUMMARY_SIZE]);

/* The summary stays as a note for whoever describes it. Set the disk's wipe first. */
void episode_table_add(struct db *db, uint64_t disk, const struct episode *episode);
/* The episode has gained or lost a revision. This changes nothing unless it had been described. */
void episode_table_outdate(struct db *db, uint64_t disk, uint64_t first);
/* Takes the revisions from `first` on out of their episodes, for a new one to hold. */
void episode_table_cut(struct db *db, uint64_t disk, uint64_t first);
/* Stores the summary. If the episode has grown since `last`, it stays undescribed. */
void episode_table_describe(struct db *db, uint64_t disk, const struct episode *episode);
/* Keeps the wipe that stands now from coming back with a rollback. */
void episode_table_dismiss_wipe(struct db *db, uint64_t disk);
void episode_table_discard(struct db *db, uint64_t disk);

#endif
