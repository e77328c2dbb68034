/* The jobs on a whole library, each through the command, and what they work on. */
#ifndef HUBRING_JOB_LIST_H
#define HUBRING_JOB_LIST_H

#include "programs.h"

enum {
    PROBED_DISK = 1 /* a library has it besides the disks that are counted */
};

struct job {
    const char *name, *work;
    /* Ends the benchmark unless the command says that it did all. */
    struct program (*run)(unsigned disks);
    /* Checks and clears away the files that it made. May be NULL. */
    void (*check)(unsigned disks);
    bool fills;   /* it starts with no disks */
    bool changes; /* it needs the library afresh each time */
    bool needs_fuse;
    const char *preload;
    double most_seconds; /* with the larger library, or 0 */
};

/* It ends with one that has no name. */
extern const struct job jobs[];

/* Copies a library of that size, or the one that is to be filled, to `database`. */
void prepare_library(const struct job *job, unsigned disks, const char *database);

#endif
