/* The files below the paths that a user names. */
#ifndef HUBRING_WALK_H
#define HUBRING_WALK_H

#include <stdbool.h>
#include <stddef.h>

struct found_file {
    char *path;
    char *name;     /* its path from the operand's own name on, as printable text */
    char *member;   /* what the user's path named within this archive; or NULL */
    long long size; /* 0 if it is not known */
    bool in_folder; /* the user did not name it */
    bool is_regular;
    bool has_programs;       /* for the caller */
    int error;               /* why it cannot be read, as an errno; or 0 */
    const char *skip_reason; /* why it is passed over; or NULL */
};

struct found_files {
    struct found_file *items;
    size_t count;
};

/* Adds `path`, or if that is a folder, all that is below it in name order. */
void walk(const char *path, struct found_files *files);
/* Keeps only the first of files that were reached by the same path, however that was spelt. */
void found_files_drop_repeats(struct found_files *files);
void found_files_free(struct found_files *files);

/* Of the folder in its `name`, without the last slash. */
size_t found_folder_length(const struct found_file *file);
int found_compare_folders(const struct found_file *a, const struct found_file *b);

#endif
