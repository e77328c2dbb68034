/* One disk from several dumps of it. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_MERGE_H
#define HUBRING_LIBRARY_MERGE_H

#include "library/create.h"

enum {
    MERGE_MAX_DUMPS = 16
};

enum merge_result {
    MERGE_RECOVERED, /* bad or missing in the first dump, and good in another */
    MERGE_DISPUTED,  /* good copies differ */
    MERGE_BAD,       /* no dump has a good copy */
};

struct merged_sector {
    uint8_t cylinder, head, r;
    enum merge_result result;
    uint8_t from;       /* the index of the dump whose copy was taken */
    uint16_t differing; /* a bit for each dump that has a good copy with other data */
};

struct merge {
    uint64_t dumps[MERGE_MAX_DUMPS];
    size_t dump_count;
    bool dry_run;

    /* Zeroed by the caller, who frees `sectors` whatever the result. */
    struct disk_info disk;         /* unless it was a dry run */
    size_t good;                   /* sectors in the result */
    struct merged_sector *sectors; /* those that were not good in the first dump, or are disputed */
    size_t sector_count;
};

/* Of good copies that differ it takes the commonest, and of equals that of the earliest dump. */
enum status library_merge(struct library *library, const struct new_disk *new_disk,
                          struct merge *merge, struct error *error);

#endif
