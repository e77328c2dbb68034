/*
 * Laser DOS 1.2. Track 0 holds the directory in sectors 0 to 14, and in sector 15 a map of the
 * other tracks: a bit a sector, low bit first, 1 for used. An entry is
 *
 *     type, ':', name (8), first track, first sector, start address, end address
 *
 * Type 0 ends the directory, and 1 is an erased file, of which all else remains. A file is a chain:
 * each sector has 126 bytes of it, then the next track and sector, or two zeros.
 */
#ifndef HUBRING_LASER_DOS_H
#define HUBRING_LASER_DOS_H

#include "driver.h"
#include "laser.h"

enum {
    LASER_TOTAL = HR_LASER_TRACKS * HR_LASER_SECTORS,
    LASER_MAP = 15,
    LASER_FIRST_DATA = HR_LASER_SECTORS,
    LASER_PAYLOAD = 126,
    LASER_ENTRY_SIZE = 16,
    LASER_ENTRIES_A_SECTOR = HR_LASER_DATA_SIZE / LASER_ENTRY_SIZE,
    LASER_ENTRIES = LASER_MAP * LASER_ENTRIES_A_SECTOR,
    LASER_NAME_LENGTH = 8,
    LASER_ADDRESSES_SIZE = 4,
    LASER_FIRST_RAM = 0x7000, /* ROM and the keyboard lie below it */
    LASER_BASIC_START = 0x7AE9,
    LASER_MEMORY = 0x10000,
};

/* Offsets in an entry. */
enum {
    LASER_AT_TYPE = 0,
    LASER_AT_SEPARATOR = 1,
    LASER_AT_NAME = 2,
    LASER_AT_LINK = 10,
    LASER_AT_START = 12,
    LASER_AT_END = 14,
};

enum {
    LASER_END = 0,
    LASER_ERASED = 1,
    LASER_BASIC = 'T',
    LASER_BINARY = 'B',
    LASER_DATA = 'D',
};

/* A file on its way to the disk. */
struct laser_file {
    uint8_t type;
    long start;            /* DOS_NONE for a file that is not loaded */
    struct hr_writer body; /* the caller frees it */
};

/* What a .vz or a cassette file holds. Its spans point into that. */
struct laser_program {
    const char *kind;   /* ".vz" or ".cvz" */
    const char *damage; /* why the rest cannot be trusted, or NULL */
    struct hr_span name;
    bool basic;
    bool more; /* the cassette goes on with another program */
    long start;
    struct hr_span body;
};

/* False if a DOS_PUT's content is neither, or is not to be taken as a host file. */
bool laser_program_read(const struct dos_edit *edit, struct laser_program *program);
/* Appends a .vz file. */
void laser_program_write(struct hr_writer *out, const struct laser_program *program);
const char *laser_recognise(const struct dos_edit *edit);

/* Empty if its sector is missing. */
struct hr_span laser_entry(const struct disk *disk, unsigned index);
/* The bytes up to the first zero, or all of them. */
struct hr_span laser_before_zero(struct hr_span bytes);
/* Whether bytes that load at `start` begin as a BASIC program does. */
bool laser_is_basic(struct hr_span body, long start);
/* One letter, in either case. */
enum status laser_parse_type(const char *text, uint8_t *type, struct error *error);
/* Whether `size` bytes at `start`, which may be DOS_NONE, can be loaded. */
enum status laser_check_load(long start, size_t size, struct error *error);

enum status laser_from_host(const struct file_op *op, struct laser_file *file);
enum status laser_to_host(struct file_export *out);
enum status laser_to_text(struct file_export *out);
void laser_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE]);

enum status laser_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error);
enum status laser_put(const struct file_op *op);
enum status laser_copy(const struct file_op *op);
enum status laser_remove(const struct file_op *op);
enum status laser_rename(const struct file_op *op);
enum status laser_undelete(const struct file_op *op);
enum status laser_attrib(const struct file_op *op);

#endif
