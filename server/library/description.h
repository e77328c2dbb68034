/* All that the store keeps about a disk's newest revision, for lists and searches. */
#ifndef HUBRING_DESCRIPTION_H
#define HUBRING_DESCRIPTION_H

#include "library.h"
#include "shells.h"

struct description {
    struct disk_info info;          /* as much of it as depends on the sectors */
    struct hr_writer names, hashes; /* as in struct file_list */
    struct hr_writer text_filter;
    bool wipe_repaired; /* every file that the standing wipe took is back */
};

/* It reads every file, so call it before store_write. `size` is that of the image file. */
struct description description_of(const struct version *version, size_t size);
/* The same for a version that is in the store. */
struct description description_of_stored(struct db *db, const struct version *version);
/* Does nothing for a disk that has no row. */
void description_store(struct db *db, const struct description *description);
void description_free(struct description *description);

size_t image_size_of(const struct version *version, const struct shell *shell);
/* Hashes the sectors' data, by cylinder, head and number. All zeros for a disk that has none. */
void hash_sectors(const struct disk *disk, uint8_t hash[HASH_SIZE]);

/*
 * Appends a file's bytes as a search sees them, before folding: whatever is not text ends a line.
 * A NUL follows, which is not counted.
 */
void put_searchable(struct hr_writer *out, struct hr_span bytes, enum file_form form);

#endif
