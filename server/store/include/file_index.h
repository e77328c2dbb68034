/*
 * What is known of the files on each disk: their names and hashes, and a filter of their text.
 *
 * Each is one row a disk, and is searched by reading all rows. That takes milliseconds for ten
 * thousand disks. An inverted index would be larger than the disks, and would keep the writing
 * connection from an emulator for as long as it took to merge.
 */
#ifndef HUBRING_FILE_INDEX_H
#define HUBRING_FILE_INDEX_H

#include "db.h"
#include "records.h"

struct file_list {
    struct hr_span names;  /* a name a line */
    struct hr_span hashes; /* one for each name; zeros for a file that cannot be read whole */
};

/* `filter` is from text_filter_finish. */
void file_index_put(struct db *db, uint64_t disk, struct file_list list, struct hr_span filter);
/* It lasts until the next call. */
struct file_list file_index_list(struct db *db, uint64_t disk);
void file_index_discard(struct db *db, uint64_t disk);

/* Both give the first disk after that one, by number, or 0. */

uint64_t file_index_next_with_hash(struct db *db, const struct disk_filter *filter, uint64_t after,
                                   const uint8_t hash[HASH_SIZE]);
/* A disk whose files may hold the folded text. Only a look at them tells whether they do. */
uint64_t file_index_next_with_text(struct db *db, const struct disk_filter *filter, uint64_t after,
                                   struct hr_span text);

#endif
