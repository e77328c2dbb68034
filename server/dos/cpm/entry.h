/*
 * CP/M's directory entries. A file has one for each 8 or 16 of its blocks, anywhere in the
 * directory, and each repeats the user number and the name. Sizes count in records of 128 bytes,
 * and in extents of 128 records: an entry gives the number of the last extent that it reaches, and
 * how many records that one has. Deleting a file overwrites only the user number.
 */
#ifndef HUBRING_CPM_ENTRY_H
#define HUBRING_CPM_ENTRY_H

#include "dos.h"
#include "volume.h"

enum {
    CPM_USER = 0,
    CPM_NAME = 1, /* the top bits of its characters are flags */
    CPM_TYPE = 9,
    CPM_READ_ONLY = 9,
    CPM_SYSTEM = 10, /* DIR does not show it */
    CPM_ARCHIVED = 11,
    CPM_EXTENT_LOW = 12,
    CPM_LAST_BYTES = 13, /* of the last record, or 0 for all. CP/M 2.2 ignores it */
    CPM_EXTENT_HIGH = 14,
    CPM_RECORDS = 15,
    CPM_BLOCKS = 16,

    CPM_STEM_SIZE = 8,
    CPM_TYPE_SIZE = 3,
    CPM_NAME_SIZE = CPM_STEM_SIZE + CPM_TYPE_SIZE,
    CPM_FLAG = 0x80,

    CPM_RECORD_SIZE = 128,
    CPM_EXTENT_RECORDS = 128,
    CPM_EXTENT_SIZE = CPM_EXTENT_RECORDS * CPM_RECORD_SIZE,
    CPM_LOW_EXTENTS = 32,

    CPM_USERS = 16, /* some add-ons allow twice that */
    CPM_UNUSED = 0xE5,

    /* In CP/M 3 every fourth entry may hold two dates for each of the three before it. */
    CPM_DATES_SIZE = 8,
};

enum cpm_kind {
    CPM_UNREAD, /* its sector is missing or bad */
    CPM_BLANK,
    CPM_DELETED,
    CPM_FILE,
    CPM_PASSWORD, /* of the file whose user number is 16 less */
    CPM_LABEL,
    CPM_DATES,
    CPM_RUINED,
};

enum cpm_kind cpm_entry_kind(struct hr_span entry);
/* "PIP.COM", and "3:PIP.COM" for a live file of another user than 0. */
void cpm_entry_show_name(struct hr_span entry, char name[DOS_NAME_SIZE]);
/* The name and the type with no flags. */
void cpm_entry_name(struct hr_span entry, uint8_t name[CPM_NAME_SIZE]);
bool cpm_entry_same_name(struct hr_span a, struct hr_span b);

/* How many block numbers an entry has room for, and how many bytes of a file that is. */
unsigned cpm_pointers(const struct cpm_volume *volume);
size_t cpm_entry_capacity(const struct cpm_volume *volume);
/* 0 for none. */
unsigned cpm_entry_block(const struct cpm_volume *volume, struct hr_span entry, unsigned index);
/* Where in its file an entry starts, and how many bytes it has from there, in whole records. */
size_t cpm_entry_start(const struct cpm_volume *volume, struct hr_span entry);
size_t cpm_entry_bytes(const struct cpm_volume *volume, struct hr_span entry);

/* Finds which entries make up each file. */
void cpm_link_files(struct cpm_volume *volume);
/* The slots of the file that has `slot`, by their place in the file. Gives their number. */
size_t cpm_file_slots(const struct cpm_volume *volume, unsigned slot,
                      unsigned slots[CPM_MAX_ENTRIES]);
/* The slot that has the dates of `slot`, and where in it. False if the directory keeps none. */
bool cpm_dates_of(const struct cpm_volume *volume, unsigned slot, unsigned *holder, size_t *offset);

#endif
