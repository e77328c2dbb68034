/* The parts of the Genie driver. What each promises is in driver.h. */
#ifndef HUBRING_GENIE_H
#define HUBRING_GENIE_H

#include "driver.h"
#include "entry.h"

/* Leaves the struct volume as the listing's state. */
void genie_list(struct listing *listing);
/* Fills in all that an entry says of its file, but for its name and sectors. */
void genie_describe(const struct volume *volume, struct hr_span entry, struct dos_file *file);
/* The size of the program that `raw` starts with, in the DOS's load format; 0 if there is none. */
size_t genie_program_size(struct hr_span raw);
/* Adds the load addresses and the entry point, if `raw` is a program in the DOS's load format. */
bool genie_describe_program(struct hr_span raw, struct dos_file *file);

const struct dos_geometry *genie_geometry_at(size_t index);
void genie_format(size_t geometry, const char *volume, struct disk *disk);

enum status genie_to_text(struct file_export *out);
/* Appends the bytes that a DOS_PUT is to store. */
enum status genie_from_host(const struct file_op *op, struct hr_writer *raw);
/* Appends host text in the machine's characters, with CR after each line. */
enum status genie_from_text(struct hr_span text, struct hr_writer *out, struct error *error);
const char *genie_recognise(const struct dos_edit *edit);
void genie_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE]);
enum status genie_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error);

enum status genie_put(const struct file_op *op);
enum status genie_copy(const struct file_op *op);
enum status genie_remove(const struct file_op *op);
enum status genie_rename(const struct file_op *op);
enum status genie_undelete(const struct file_op *op);
enum status genie_attrib(const struct file_op *op);
enum status genie_set_auto(const struct file_op *op);

/* A file on its way to the disk. */
struct genie_file {
    uint8_t head[ENTRY_EXTENTS]; /* its entry, up to the extents */
    struct hr_span data;         /* for all its granules, so perhaps more than its size */
    struct listed_file
        place_of; /* a file whose slot and granules it is to have, if they are free */
};

/* `slot` gets that of its entry. */
enum status genie_store(const struct file_op *op, const struct genie_file *file, unsigned *slot);

/* Writes to the directory, which cannot fail: a disk is writable only if all of that is sound. */
void genie_write_entry(const struct file_op *op, unsigned slot, size_t offset,
                       struct hr_span bytes);
void genie_write_hash(const struct file_op *op, unsigned slot, uint8_t hash);
void genie_write_map(const struct file_op *op, unsigned granule, bool used);
/* Gives the file in `slot` the protection and visibility that the edit asks for. */
enum status genie_write_attributes(const struct file_op *op, unsigned slot);

/* The granule that has logical sector `n`. */
static inline unsigned genie_granule_of(const struct listing *listing, unsigned n)
{
    return n / ((const struct volume *)listing->state)->granule_sectors;
}

/* Whether a new file may have the granule. The listing must have all of its files. */
bool genie_is_free(const struct listing *listing, unsigned granule);

#endif
