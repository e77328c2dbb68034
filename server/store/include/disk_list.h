/* Lists and counts of the disks that pass a filter. The caller frees the arrays. */
#ifndef HUBRING_DISK_LIST_H
#define HUBRING_DISK_LIST_H

#include "db.h"
#include "records.h"

struct disk_info *disk_list_page(struct db *db, const struct disk_query *query, size_t *count);
uint64_t disk_list_count(struct db *db, const struct disk_filter *filter);
/* All their numbers, in order. */
uint64_t *disk_list_ids(struct db *db, const struct disk_filter *filter, size_t *count);

/*
 * A page of the groups of disks that have the same sectors, by their first disks' numbers, after
 * that one. `total` gets how many groups there are on all pages.
 */
struct duplicate_group *disk_list_duplicates(struct db *db, const struct disk_filter *filter,
                                             uint64_t after, unsigned limit, size_t *count,
                                             uint64_t *total);

#endif
