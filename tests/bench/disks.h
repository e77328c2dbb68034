/*
 * Laser disks to work on. Each has eight files whose names no other disk has, and STARTUP, which
 * holds "HIGH SCORE" and the disk's number in seven digits.
 */
#ifndef HUBRING_DISKS_H
#define HUBRING_DISKS_H

#include "servers.h"

/* Imports the disks numbered `first` to `last`, which must be the library's next numbers. */
void add_disks(struct server *server, unsigned first, unsigned last);
/* A ZIP file of such disks, in the folders box0 to box9. The caller frees it. */
struct hr_writer zip_of_disks(unsigned first, unsigned last);

#endif
