/* A file command as a driver gets it. It works on a copy of the disk, so it may fail midway. */
#ifndef HUBRING_FILE_OP_H
#define HUBRING_FILE_OP_H

#include "listing.h"

enum {
    LARGEST_SECTOR = 1024 /* of any DOS */
};

/* A file of some other listing than the operation's own. Both are NULL for none. */
struct listed_file {
    const struct listing *listing;
    const struct dos_file *file;
};

struct file_op {
    struct disk *disk;
    const struct listing *listing; /* of the disk as it was before the command */
    const struct dos_edit *edit;
    const struct dos_file *file; /* NULL for DOS_PUT, DOS_COPY and DOS_SET_AUTO */
    struct listed_file source;   /* of DOS_COPY */
    struct listed_file old;      /* that the new file replaces */
    const char *name;            /* what the file is to be called: valid, and not in use */
    long start;                  /* edit->start as a number up to FFFFh, or DOS_NONE */
    struct edited_file *result;
    struct error *error;
};

/* Tells the user of something that does not stop the command. */
void op_warn(const struct file_op *op, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Whether a copy has its source's name, which may be one that could not be typed. */
bool op_keeps_name(const struct file_op *op);

/* Logical sector `n` as it is now, until the next write. Empty as for listing_read. */
struct hr_span op_read(const struct file_op *op, unsigned n);
/*
 * Alters part of a sector, and keeps its mark. STATUS_DAMAGED if the sector is missing or bad,
 * since writing it would hide that.
 */
enum status op_patch(const struct file_op *op, unsigned n, size_t offset, struct hr_span bytes);
/* Fills a sector for which listing_is_free, with zeros after `bytes`, and gives it HR_MARK_DATA. */
void op_fill(const struct file_op *op, unsigned n, struct hr_span bytes);
/* The same with another mark, which may be HR_MARK_KEEP. */
void op_fill_marked(const struct file_op *op, unsigned n, uint8_t mark, struct hr_span bytes);
/* Sets or clears a bit in a map that starts at `offset` of sector `n`, low bit first. */
enum status op_bit(const struct file_op *op, unsigned n, size_t offset, unsigned bit, bool on);
/*
 * STATUS_DAMAGED if a user's file has strayed onto the DOS's own sectors, from `first` on. A new
 * entry would alter it.
 */
enum status op_check_directory_uncrossed(const struct file_op *op, unsigned first);
/* STATUS_DISK_FULL, with both figures. `unit` is "sector" or "granule". */
enum status op_no_room(const struct file_op *op, size_t needed, size_t available, const char *unit);
/* The same for the directory. */
enum status op_no_slots(const struct file_op *op, size_t needed, size_t available);

#endif
