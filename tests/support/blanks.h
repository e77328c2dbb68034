/* Empty disks of the DOSes that Hubring writes to but does not format, built apart from it. */
#ifndef HUBRING_BLANKS_H
#define HUBRING_BLANKS_H

#include "disk.h"

enum blank {
    BLANK_TRSDOS,
    BLANK_LDOS,  /* 5.3: one side, double density */
    BLANK_LSDOS, /* 6.3: two sides */
    BLANK_TRSDOS13,
    /* These have one empty file, KEEP, since nothing else tells a disk of CP/M. */
    BLANK_HOLTE, /* with room for dates in its directory */
    BLANK_CPM22X,
    BLANK_LOWE,
    BLANK_MONTEZUMA,
    BLANK_COUNT,
};

/* The caller frees it. */
struct disk blank_disk(enum blank blank);
/* What its catalogue should call its DOS. */
const char *blank_dos(enum blank blank);

#endif
