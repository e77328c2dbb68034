/* The list of disks: their names, labels and descriptions, and the index that `find` uses. */
#ifndef HUBRING_DISK_TABLE_H
#define HUBRING_DISK_TABLE_H

#include "db.h"
#include "records.h"

/* Who has been changing a disk, so that a writer that returns can tell whether anyone else has. */
struct last_author {
    bool by_wire;      /* if not, the rest means nothing */
    uint64_t instance; /* made every revision after... */
    uint64_t since;    /* ...this one */
};

/* Refuses a number that no disk has. `last_author` may be NULL. */
void disk_table_get(struct db *db, uint64_t id, struct disk_info *info,
                    struct last_author *last_author);
/* These three give 0 if there is none. In the bin, a name stands for the last that was deleted. */
uint64_t disk_table_named(struct db *db, const char *name, bool binned);
uint64_t disk_table_with_origin(struct db *db, const uint8_t hash[HASH_SIZE]);
uint64_t disk_table_after(struct db *db, uint64_t id);

/* The caller frees the array. */
struct disk_info *disk_table_page(struct db *db, const struct disk_query *query, size_t *count);
/*
 * `files` has a name a line, and lasts until the visitor returns. `text` must be folded. Text of
 * one or two characters is too short for the index, and is looked for disk by disk.
 */
typedef void disk_table_visitor(void *context, uint64_t id, struct hr_span files);
void disk_table_search(struct db *db, const char *text, const struct disk_query *query,
                       disk_table_visitor *visit, void *context);

/* Takes the name, system, protection and time of `info`. `origin` is a hash, or NULL. */
uint64_t disk_table_add(struct db *db, const struct disk_info *info, const uint8_t *origin);
/* Takes from `info` what depends on the sectors. `files` has a name a line. */
void disk_table_describe(struct db *db, const struct disk_info *info, struct hr_span files);
/* Gives the disk the name, which must be free, and takes it out of the bin. */
void disk_table_set_name(struct db *db, uint64_t id, const char *name);
void disk_table_bin(struct db *db, uint64_t id, int64_t time);
void disk_table_protect(struct db *db, uint64_t id, bool on);
void disk_table_set_last_author(struct db *db, uint64_t id, const struct last_author *last_author);
/* `first` is 0 for none. */
void disk_table_set_wipe(struct db *db, uint64_t id, uint64_t first);
void disk_table_discard(struct db *db, uint64_t id);

#endif
