/* Several files in one body, as browsers and `curl -F` send them: multipart/form-data. */
#ifndef HUBRING_MULTIPART_H
#define HUBRING_MULTIPART_H

#include "records.h"

struct form_file {
    char filename[NAME_SIZE]; /* clean text */
    struct hr_span content;   /* in the body */
};

enum {
    FORM_MAX_FILES = 512
};

/* Every part must be a file. The caller frees `files`, whatever the status. */
enum status multipart_read(struct hr_span body, struct form_file **files, size_t *count,
                           struct error *error);

#endif
