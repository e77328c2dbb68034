/* What became of the files between two catalogues. */
#ifndef HUBRING_COMPARE_H
#define HUBRING_COMPARE_H

#include "dos.h"

enum file_change_kind {
    FILE_ADDED,
    FILE_REMOVED,
    FILE_RENAMED,
    FILE_CHANGED,
    FILE_ATTRIBUTES, /* the same content */
    FILE_DAMAGED,    /* it was readable, and is no longer */
};

struct file_change {
    enum file_change_kind kind;
    const struct dos_file *before, *after; /* in the catalogues, or NULL */
};

struct comparison {
    struct file_change *changes;
    size_t count;
};

/* An unreadable catalogue counts as empty. The caller frees `changes`. */
struct comparison compare_catalogues(const struct catalogue *before, const struct catalogue *after);
/* "added", "removed", "renamed", "changed", "attributes" or "damaged". */
const char *file_change_name(enum file_change_kind kind);
/* "added HELLO; renamed A to B", or with counts where names would not fit. Empty if none. */
void compare_describe(const struct comparison *comparison, char *text, size_t size);

#endif
