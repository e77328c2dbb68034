/* Finding disks. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_QUERY_H
#define HUBRING_LIBRARY_QUERY_H

#include "records.h"

struct library;

/* A page of disks. */
enum status library_list(struct library *library, const struct disk_query *query,
                         struct disk_info **disks, size_t *count, struct error *error);

/* How many there are on all its pages. */
enum status library_count(struct library *library, const struct disk_filter *filter,
                          uint64_t *total, struct error *error);
/* The numbers of them all, in order. */
enum status library_list_ids(struct library *library, const struct disk_filter *filter,
                             uint64_t **disks, size_t *count, struct error *error);

/* By name, whatever its case, among those that the actor can see. In the bin, the one that was
 * deleted last. */
enum status library_lookup(struct library *library, struct actor actor, const char *name,
                           bool binned, uint64_t *disk, struct error *error);
enum status library_info(struct library *library, uint64_t disk, struct disk_info *info,
                         struct error *error);

#endif
