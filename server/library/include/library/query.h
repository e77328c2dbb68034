/* Finding disks. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_QUERY_H
#define HUBRING_LIBRARY_QUERY_H

#include "dos.h"
#include "records.h"

struct library;

/* A page of disks, in name order. */
enum status library_list(struct library *library, const struct disk_query *query,
                         struct disk_info **disks, size_t *count, struct error *error);

struct match {
    struct disk_info disk;
    char (*files)[DOS_NAME_SIZE]; /* those whose names hold the text */
    size_t file_count;
};

/*
 * A page of the disks whose own, volume or file names hold `text`, in the order of their numbers.
 */
enum status library_search(struct library *library, const char *text,
                           const struct disk_query *query, struct match **matches, size_t *count,
                           struct error *error);
void matches_free(struct match *matches, size_t count);

/* By name, whatever its case. In the bin, the one that was deleted last. */
enum status library_lookup(struct library *library, const char *name, bool binned, uint64_t *disk,
                           struct error *error);
enum status library_info(struct library *library, uint64_t disk, struct disk_info *info,
                         struct error *error);

#endif
