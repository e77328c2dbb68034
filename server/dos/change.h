/* A file command as a driver gets it. It works on a copy of the disk, so it may fail midway. */
#ifndef HUBRING_CHANGE_H
#define HUBRING_CHANGE_H

#include "listing.h"

struct change {
    struct disk *disk;
    const struct listing *listing; /* of the disk as it was before the command */
    const struct dos_edit *edit;
    const struct dos_file *file; /* NULL for DOS_PUT */
    const char *name;            /* what the file is to be called: spelled, and not in use */
    long start;                  /* edit->start as a number up to FFFFh, or DOS_NONE */
    struct error *error;
};

/* Logical sector `n` as it is now, until the next write. Empty as for listing_read. */
struct hr_span change_read(const struct change *change, unsigned n);
/*
 * Alters part of a sector, and keeps its mark. STATUS_DAMAGED if the sector is missing or bad,
 * since writing it would hide that.
 */
enum status change_patch(const struct change *change, unsigned n, size_t offset,
                         struct hr_span bytes);
/* Fills a sector for which listing_is_free, with zeros after `bytes`, and gives it HR_MARK_DATA. */
void change_fill(const struct change *change, unsigned n, struct hr_span bytes);
/* Sets or clears a bit in a map that starts at `offset` of sector `n`, low bit first. */
enum status change_bit(const struct change *change, unsigned n, size_t offset, unsigned bit,
                       bool on);
/*
 * STATUS_DAMAGED if a user's file has strayed onto the DOS's own sectors, from `first` on. A new
 * entry would alter it.
 */
enum status change_check_strays(const struct change *change, unsigned first);
/* STATUS_DISK_FULL, with both figures. `unit` is "sector" or "granule". */
enum status change_no_room(const struct change *change, size_t needed, size_t available,
                           const char *unit);

#endif
