/*
 * The activity that is not an episode. Add an entry in the transaction of the change that it tells
 * of. Admins see every entry. Others see those of the disks that they see, and their own.
 */
#ifndef HUBRING_ACTIVITY_TABLE_H
#define HUBRING_ACTIVITY_TABLE_H

#include "activity_entry.h"
#include "db.h"

enum {
    ACTIVITY_MAX_REFUSALS = 500 /* entries of each member, and of all strangers together */
};

/* `disk` is 0 for none. Gives the entry's number. */
uint64_t activity_add(struct db *db, struct actor actor, enum activity_kind kind, uint64_t disk,
                      const char *format, ...) __attribute__((format(printf, 5, 6)));
/* For a job of many transactions, which is recorded in its first. */
void activity_set_summary(struct db *db, uint64_t entry, const char *summary);
/* Makes it that member's own, in place of its actor's. */
void activity_show_to(struct db *db, uint64_t entry, const char *member);
/* For a disk that is about to be purged: its entries stay as hidden as it is now. */
void activity_outlive(struct db *db, uint64_t disk);
/* Adds to the count of a like one of the last hour, or else may push out the member's oldest. */
void activity_add_refusal(struct db *db, const struct activity *refusal);

/* The caller frees the array. Of an episode it gives only the key, `first` and the disk. */
struct activity *activity_list(struct db *db, const struct activity_query *query, size_t *count);

#endif
