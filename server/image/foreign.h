/* Files that are no disks, though they may have a disk's size. */
#ifndef HUBRING_FOREIGN_H
#define HUBRING_FOREIGN_H

#include "bytes.h"

/* In ASCII, UTF-8, UTF-16 or an 8-bit code page. */
bool foreign_is_text(struct hr_span file);
/* What its first bytes say that it is, as in "a JPEG picture"; or NULL. */
const char *foreign_kind(struct hr_span file);
/* Hardly any real disk lacks a sector that is still as it was formatted, or all zeros. */
bool foreign_lacks_filler(struct hr_span file);

#endif
