/* Reading a disk, at any revision, and its history. What library.h says of threads and memory holds
 * here. */
#ifndef HUBRING_LIBRARY_READING_H
#define HUBRING_LIBRARY_READING_H

#include "image.h"
#include "records.h"

struct library;

/* `text` is a number or a snapshot's name. NULL or empty gives the newest. */
enum status library_revision(struct library *library, uint64_t disk, const char *text,
                             uint64_t *revision, struct error *error);

/* A disk as it was at one revision. */
struct version {
    uint64_t id;
    struct disk disk;
    enum hr_system system;
    uint64_t revision;
    const struct container *container;
    uint8_t shell[HASH_SIZE];
};

/* Free it with disk_free(&version->disk). */
enum status library_read(struct library *library, uint64_t disk, uint64_t revision,
                         struct version *version, struct error *error);
/* Appends the image file. With no `container`, or the disk's own, it is the file that came in. */
enum status library_export(struct library *library, const struct version *version,
                           const struct container *container, bool force, struct hr_writer *file,
                           struct error *error);
/* Newest first: episodes that start before revision `before`, or all if that is 0. */
enum status library_log(struct library *library, uint64_t disk, uint64_t before, unsigned limit,
                        struct episode **episodes, size_t *count, struct error *error);

struct revision_range {
    uint64_t first, last;
};

/* Those of `range` that have not been pruned, oldest first. */
enum status library_kept_revisions(struct library *library, uint64_t disk,
                                   struct revision_range range, struct revision_range **kept,
                                   size_t *count, struct error *error);
enum status library_snapshots(struct library *library, uint64_t disk, struct snapshot **snapshots,
                              size_t *count, struct error *error);

#endif
