/* Tags. One matches in any case, and keeps the spelling that it was first given. */
#ifndef HUBRING_TAG_TABLE_H
#define HUBRING_TAG_TABLE_H

#include "db.h"
#include "records.h"

/* Refuses a tag for which the disk's list has no room. */
void tag_table_add(struct db *db, uint64_t disk, const char *name);
void tag_table_remove(struct db *db, uint64_t disk, const char *name);
/* Those of the disks that pass the filter, by name. The caller frees the array. */
struct tag *tag_table_list(struct db *db, const struct disk_filter *filter, size_t *count);
void tag_table_discard(struct db *db, uint64_t disk);

#endif
