/* Drives, for the rest of the library. */
#ifndef HUBRING_DRIVES_H
#define HUBRING_DRIVES_H

#include "library.h"

/* The disk in a drive, or STATUS_NO_DISK or STATUS_BAD_IMAGE. Makes the drive known. */
enum status drives_find_disk(struct library *library, struct actor actor, unsigned unit,
                             uint64_t *disk, struct error *error);
/* Moves a disk from every drive into the bin. */
enum status drives_bin_disk(struct library *library, struct actor actor, uint64_t disk,
                            int64_t time, struct error *error);

#endif
