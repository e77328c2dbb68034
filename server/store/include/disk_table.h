/* The list of disks: their names, labels and descriptions. */
#ifndef HUBRING_DISK_TABLE_H
#define HUBRING_DISK_TABLE_H

#include <inttypes.h>

#include "db.h"
#include "records.h"

/* Who has been changing a disk, so that a writer that returns can tell whether anyone else has. */
struct last_author {
    bool by_wire;      /* if not, the rest means nothing */
    uint64_t instance; /* made every revision after... */
    uint64_t since;    /* ...this one */
};

#define NO_SUCH_DISK "there is no disk number %" PRIu64

/* Refuses a number that no disk has. `last_author` may be NULL. */
void disk_table_get(struct db *db, uint64_t id, struct disk_info *info,
                    struct last_author *last_author);
/*
 * These three give 0 if there is none. In the bin, a name stands for the last that was deleted.
 * `viewer` is as in struct disk_filter.
 */
uint64_t disk_table_named(struct db *db, const char *viewer, const char *name, bool binned);
uint64_t disk_table_with_origin(struct db *db, const char *viewer, const uint8_t hash[HASH_SIZE]);
uint64_t disk_table_after(struct db *db, uint64_t id);
/* The same among those that have not been described since a migration. */
uint64_t disk_table_unindexed_after(struct db *db, uint64_t id);

/* In the order of their numbers, and in the bin too. */
void disk_table_visit_hidden(struct db *db,
                             void (*visit)(void *context, uint64_t disk, const char *owner),
                             void *context);

/* Takes the name, system, protection, ownership and time of `info`. `origin` is a hash, or NULL. */
uint64_t disk_table_add(struct db *db, const struct disk_info *info, const uint8_t *origin);
/* Takes from `info` what depends on the sectors. False if there is no such disk. */
bool disk_table_describe(struct db *db, const struct disk_info *info);
/* Takes the disk off the list of disk_table_unindexed_after, and indexes its name. */
void disk_table_set_indexed(struct db *db, uint64_t id);
void disk_table_set_note(struct db *db, uint64_t id, const char *note);
/* Gives the disk the name, which must be free, and takes it out of the bin. */
void disk_table_set_name(struct db *db, uint64_t id, const char *name);
void disk_table_bin(struct db *db, uint64_t id, int64_t time);
void disk_table_protect(struct db *db, uint64_t id, bool on);
/* Takes the owner and access of `info`. */
void disk_table_set_ownership(struct db *db, const struct disk_info *info);
void disk_table_set_last_author(struct db *db, uint64_t id, const struct last_author *last_author);
/* `first` is 0 for none. */
void disk_table_set_wipe(struct db *db, uint64_t id, uint64_t first);
/* With its origins, its tags and its rows in the indexes. */
void disk_table_discard(struct db *db, uint64_t id);

#endif
