/* The parts of the CP/M driver. What each promises is in driver.h. */
#ifndef HUBRING_CPM_H
#define HUBRING_CPM_H

#include "driver.h"
#include "entry.h"

/* Leaves the struct cpm_volume as the listing's state. A file's `entry` is its first extent's. */
void cpm_list(struct listing *listing);

enum status cpm_to_text(struct file_export *out);
/* Appends the bytes that a DOS_PUT is to store. */
enum status cpm_from_host(const struct file_op *op, struct hr_writer *raw);
void cpm_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE]);
enum status cpm_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error);

enum status cpm_put(const struct file_op *op);
enum status cpm_copy(const struct file_op *op);
enum status cpm_remove(const struct file_op *op);
/* Undeletes too. */
enum status cpm_rename(const struct file_op *op);
enum status cpm_attrib(const struct file_op *op);

/* The start of an entry, which all of a file's share: the user number, the name and the flags. */
struct cpm_head {
    uint8_t bytes[CPM_EXTENT_LOW];
};

struct cpm_head cpm_head_of(struct hr_span entry);
/* Gives it a name that cpm_parse_name made, and keeps the flags. */
void cpm_head_set_name(struct cpm_head *head, const char *name);
void cpm_head_set_flag(struct cpm_head *head, size_t at, enum flag_edit setting);
/* Sets the flags that the edit asks for. */
enum status cpm_head_edit(const struct file_op *op, struct cpm_head *head);
/* These cannot fail: a disk is writable only if all of its directory is sound. */
void cpm_write_entry(const struct file_op *op, unsigned slot, size_t offset, struct hr_span bytes);
void cpm_blank_entry(const struct file_op *op, unsigned slot);

/* Whether a new file may have the block. The listing must be finished. */
bool cpm_is_free(const struct listing *listing, unsigned block);

#endif
