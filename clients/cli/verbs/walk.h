/* The files below the paths that a user names. */
#ifndef HUBRING_WALK_H
#define HUBRING_WALK_H

#include <stdbool.h>
#include <stddef.h>

struct found_file {
    char *path;
    long long size;     /* 0 if it is not known */
    bool in_folder;     /* the user did not name it */
    int error;          /* why it cannot be read, as an errno; or 0 */
    const char *passed; /* why it is passed over; or NULL */
};

struct found_files {
    struct found_file *items;
    size_t count;
};

/* Adds `path`, or if that is a folder, all that is below it in name order. */
void walk(const char *path, struct found_files *files);
void found_files_free(struct found_files *files);

#endif
