/* Reading all of a disk's files at once, which lists the disk only once. */
#ifndef HUBRING_CONTENTS_H
#define HUBRING_CONTENTS_H

#include "dos.h"

/* The bytes last until the visitor returns. */
struct file_contents {
    const struct dos_file *file;
    bool whole;          /* `raw` is all of the file, and not what is left of it */
    struct hr_span raw;  /* FORM_RAW */
    struct hr_span text; /* FORM_TEXT; empty for a file that has no such form */
};

typedef void contents_visitor(void *context, const struct file_contents *contents);

/* As dos_list, and visits each entry that is not deleted, in order. */
void dos_read_all(enum hr_system system, const struct disk *disk, struct catalogue *catalogue,
                  contents_visitor *visit, void *context);

#endif
