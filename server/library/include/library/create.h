/* New disks. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_CREATE_H
#define HUBRING_LIBRARY_CREATE_H

#include "image.h"
#include "records.h"

struct keep;
struct library;

struct new_disk {
    struct actor actor; /* whose member is to own it */
    bool hidden;        /* a copy of a hidden disk is hidden in any case */
    const char *name;
    bool adapt_name;    /* if it is taken, too long or not clean, find one like it that will do */
    const char *origin; /* the path of an imported file, in any text; or NULL */
    const char *folder; /* NULL for that of its origin, or of the disk that it is a copy of */
    /* For library_create: */
    const char *volume; /* the name on the disk itself, if not `name` */
    bool replace;       /* a disk that has the name gets the blank one as its next revision */
    /* Or NULL. If that KEEP has made a disk before, this gives STATUS_KNOWN and its `info`. */
    const struct keep *keep;
};

/*
 * With `skip_known`, bytes that were imported before give STATUS_KNOWN and the `info` of that disk,
 * which gains the origin.
 */
enum status library_import(struct library *library, const struct new_disk *new_disk,
                           struct hr_span file, const struct image_hints *hints, bool skip_known,
                           struct disk_info *info, struct error *error);
/* A blank disk. `geometry` and `container` may be NULL for the system's usual ones. */
enum status library_create(struct library *library, const struct new_disk *new_disk,
                           enum hr_system system, const char *geometry,
                           const struct container *container, struct disk_info *info,
                           struct error *error);
enum status library_fork(struct library *library, const struct new_disk *new_disk, uint64_t disk,
                         uint64_t revision, struct disk_info *info, struct error *error);

#endif
