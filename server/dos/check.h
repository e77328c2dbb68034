/* The checks that are the same for every DOS. They run when a driver has listed its files. */
#ifndef HUBRING_CHECK_H
#define HUBRING_CHECK_H

#include "listing.h"

/* Flags files that are crossed, free in the map or overwritten, and reports a map that is wrong. */
void check_files(struct listing *listing);
/* Reports bad, missing and duplicate sectors. It needs no readable catalogue. */
void check_sectors(struct listing *listing);

#endif
