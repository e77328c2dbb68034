/* Many disks as a tree of image files. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_EXPORT_H
#define HUBRING_LIBRARY_EXPORT_H

#include "emulator.h"
#include "records.h"

struct library;

struct export_options {
    struct disk_filter filter;
    /*
     * A disk goes in its folder, under the name of the file that it came from, and at the path of
     * each further origin. Otherwise it goes at the top, once, under its own name.
     */
    bool folders;
    bool portable; /* for FAT, Windows and macOS, which ignore case and refuse some characters */
    const struct container *container; /* that gives the extensions; NULL for each disk's own */
    const struct emulator *emulator;   /* or NULL; the container is then the best for it */
};

struct export_file {
    uint64_t disk;
    char *name; /* the disk's */
    char *path; /* clean, and neither that of another file nor of a folder */
};

struct export_plan {
    struct export_file *files; /* a disk's lie together */
    size_t count;
    char *manifest; /* a path that is left free for their hashes: SHA256SUMS, if it can be */
};

/* Free the plan whatever the result. */
enum status library_plan_export(struct library *library, const struct export_options *options,
                                struct export_plan *plan, struct error *error);
void export_plan_free(struct export_plan *plan);

#endif
