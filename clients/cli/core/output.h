/*
 * Writing the user's files. A file is written beside its place, synced, and only then given its
 * name, so it is whole or absent, also after a signal. One file may be open at a time. The path "-"
 * is standard output. Each function says what went wrong where it gives false.
 */
#ifndef HUBRING_OUTPUT_H
#define HUBRING_OUTPUT_H

#include <stdbool.h>
#include <sys/types.h>

#include "bytes.h"

enum output_flag {
    OUTPUT_OVERWRITE = 1,   /* a file that is there is replaced, even if it is not empty */
    OUTPUT_PRIVATE = 2,     /* only its owner may read it */
    OUTPUT_ONE_OF_MANY = 4, /* the caller calls sync_folder_of, after the last */
};

struct output {
    char *path;
    char *temporary; /* NULL for a pipe or a device, which is written directly */
    int descriptor;
    unsigned flags;
    int error; /* the first errno */
    long long size;
};

/* A terminal is refused. After true, call output_finish or output_abandon. */
bool output_open(struct output *output, const char *path, unsigned flags);
/* False after a failure, which output_finish then reports. */
bool output_write(struct output *output, struct hr_span bytes);
bool output_finish(struct output *output);
void output_abandon(struct output *output);

/* All of that at once. */
bool write_file(const char *path, struct hr_span bytes, unsigned flags);
/* Makes the names in the folder that has this file last. */
void sync_folder_of(const char *path);
/* As mkdir -p. */
bool make_folders(const char *path, mode_t mode);
/*
 * A name from a disk or a server as one plain file name: not a path, hidden, or like an option, and
 * fit for a FAT stick. The caller frees it.
 */
char *host_name(const char *name);

#endif
