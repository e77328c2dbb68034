/* Importing many files at once. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_IMPORT_H
#define HUBRING_LIBRARY_IMPORT_H

#include "dos.h"
#include "library/create.h"

/* What has become of a disk since its file was imported. */
enum import_since {
    SINCE_SAME,
    SINCE_CHANGED,
    SINCE_WIPED,
};

struct import_file {
    struct new_disk new_disk;
    struct hr_span bytes;
    bool skip_known;

    /* The outcome. A file whose status is a failure to begin with is left alone. */
    enum status status;
    struct error error;
    struct disk_info disk;            /* with STATUS_OK and STATUS_KNOWN */
    enum import_since since;          /* with STATUS_KNOWN */
    char warning[IMAGE_WARNING_SIZE]; /* or empty */
    bool is_image;                    /* though perhaps one that cannot be read */
    bool is_program;
    struct loose_program program;
};

/* As library_import for each, but decoded side by side, and stored in few commits. */
void library_import_files(struct library *library, struct import_file *files, size_t count,
                          const struct image_hints *hints);

/* Sets `is_program` and `program`. The file's origin is its name. */
bool import_find_program(struct import_file *file);
/*
 * Puts the first of these programs, which are of one system and folder, on one new disk: as many as
 * fit, and gives how many of them now have an outcome, at least one. Their `program` gets its name
 * on the disk. If the same programs were put on a disk before, that gives STATUS_KNOWN.
 */
size_t library_import_programs(struct library *library, struct import_file *files, size_t count);

#endif
