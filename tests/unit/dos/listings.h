/* Putting and listing the BASIC program P of a floppy. */
#ifndef HUBRING_LISTINGS_H
#define HUBRING_LISTINGS_H

#include "floppy.h"

/* As p.bas, over any P that is there. */
enum status put_listing(struct floppy *floppy, const char *listing);
/* The listing stays in the floppy's `content`. */
void assert_listing(struct floppy *floppy, const char *expected);

#endif
