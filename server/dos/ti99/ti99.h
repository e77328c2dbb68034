/*
 * The TI-99/4's disk system. Words are big-endian, and a sector is 256 bytes.
 *
 * Sector 0 describes the volume, names up to three subdirectories, and holds the map. Sector 1 is
 * the index: the sectors of the files' descriptors in name order, ended by 0. Each subdirectory has
 * an index of its own. A descriptor lists its file's data as clusters, each a start and the number
 * of the last file sector in that run. One bit of the map stands for a *unit* of 1, 2 or 4 sectors.
 */
#ifndef HUBRING_TI99_H
#define HUBRING_TI99_H

#include "driver.h"

enum {
    TI_SECTOR_SIZE = 256,
    TI_NAME_LENGTH = 10,
    TI_ROOT_INDEX = 1,
    TI_INDEX_SLOTS = 128,
    TI_SUBDIRECTORIES = 3,
    TI_MAP_BITS = 1600,
    TI_MAX_CLUSTERS = 76,
    TI_CLUSTER_SIZE = 3,
    TI_CLUSTER_LIMIT = 4096, /* both of a cluster's numbers have 12 bits */
    TI_STAMP_SIZE = 4,
    TI_END_OF_SECTOR = 0xFF,
};

/* Offsets in sector 0. */
enum {
    TI_AT_TOTAL = 0x0A,
    TI_AT_TRACK_SECTORS = 0x0C,
    TI_AT_MAGIC = 0x0D,
    TI_AT_PROTECTION = 0x10,
    TI_AT_TRACKS = 0x11,
    TI_AT_SIDES = 0x12,
    TI_AT_SUBDIRECTORIES = 0x14,
    TI_AT_MAP = 0x38,
};

/* Offsets in a descriptor. */
enum {
    TI_AT_FLAGS = 0x0C,
    TI_AT_CLUSTERS = 0x1C,
};

enum ti_flag {
    TI_PROGRAM = 0x01,
    TI_INTERNAL = 0x02,
    TI_PROTECTED = 0x08,
    TI_VARIABLE = 0x80,
    TI_KNOWN_FLAGS = TI_PROGRAM | TI_INTERNAL | TI_PROTECTED | TI_VARIABLE,
    TI_OTHER_FLAGS = 0x30, /* Myarc's "changed" and "emulates a disk" */
};

struct ti_directory {
    struct hr_span name; /* empty for the root */
    unsigned index;      /* its sector */
};

/* Its spans point into the disk. */
struct ti_volume {
    struct layout layout;
    struct hr_span header; /* sector 0; empty if that does not say DSK */
    unsigned total;        /* sectors, by the header */
    unsigned unit;
    struct ti_directory directories[1 + TI_SUBDIRECTORIES]; /* the root first */
    unsigned directory_count;
};

/* What a descriptor says, but for its clusters. Host files carry the same. */
struct ti_header {
    struct hr_span name;      /* padded; it may be empty in a host file */
    uint16_t extended_length; /* of records above 255 bytes, which only hard disks have */
    uint8_t flags;
    uint8_t records_a_sector;
    uint16_t sectors;
    uint8_t end_offset; /* in the last sector; 0 if that is full */
    uint8_t record_length;
    uint16_t count;        /* of records if they are fixed, else of sectors */
    struct hr_span stamps; /* created and updated, or empty */
};

/* A file on its way to the disk. */
struct ti_file {
    struct ti_header header;
    struct hr_writer data; /* its sectors; the caller frees it */
};

/* volume.c */
struct ti_volume ti_volume_of(const struct disk *disk);
/* Empty if the sector is missing. */
struct hr_span ti_read(const struct ti_volume *volume, const struct disk *disk, unsigned n);
/* The descriptor's sector at a slot of an index, or 0. */
unsigned ti_index_at(struct hr_span index, unsigned slot);
/* How many sectors a cluster's start counts in. */
unsigned ti_cluster_scale(const struct ti_volume *volume);
enum bid ti_probe(const struct disk *disk);
const struct dos_geometry *ti_geometry_at(size_t index);
void ti_format(size_t geometry, const char *name, struct disk *disk);

/* list.c. A dos_file's `entry` holds the sectors of its index and its descriptor. */
unsigned ti_index_of(const struct dos_file *file);
unsigned ti_descriptor_of(const struct dos_file *file);

/* header.c */
struct ti_header ti_header_get(struct hr_span descriptor);
struct ti_header ti_header_of(struct listed_file listed);
/* Writes the TI_AT_CLUSTERS bytes that start a descriptor. */
void ti_header_put(struct hr_writer *writer, const struct ti_header *header);
size_t ti_header_size(const struct ti_header *header);
/* Whether these bytes, found with nothing to vouch for them, can be a descriptor's start. */
bool ti_is_descriptor(struct hr_span bytes);
/* Printable, with no period, and spaces or NULs only as padding. */
bool ti_is_name(struct hr_span field);
void ti_name_show(char *out, size_t size, struct hr_span field);
/* Fills in the type, sizes, protection and dates. */
void ti_header_describe(const struct ti_header *header, struct dos_file *file);
/* "PROGRAM", "DIS/VAR 80", "DV80" and the like. */
enum status ti_parse_type(const char *text, struct ti_header *header, struct error *error);

/* records.c. The first three fill in a file whose type is set. */
enum status ti_from_lines(struct hr_span text, struct ti_file *file, struct error *error);
/* Fixed records, back to back. */
void ti_from_records(struct hr_span records, struct ti_file *file);
/* Sectors, as in the raw form. */
enum status ti_from_raw(struct hr_span raw, struct ti_file *file, struct error *error);
enum status ti_to_text(struct file_export *out);
/* Variable records of under 255 bytes, back to back and each after its length: to sectors and back.
 */
void ti_pack_records(struct hr_span records, struct ti_file *file);
void ti_unpack_records(struct hr_span raw, struct hr_writer *out);

/* basic.c */
/* False, with nothing written, if the file is no BASIC program. */
bool ti_list_basic(struct file_export *out);
/* Whether a DOS_PUT's content is to be tokenised. */
bool ti_is_listing(const struct dos_edit *edit);
enum status ti_from_listing(const struct file_op *op, struct ti_file *file);

/* programs.c */
/* Whether it is an assembler's tagged object code, plain or compressed: DIS/FIX 80. */
bool ti_is_object_code(struct hr_span content);
/* How long a memory image or a BASIC program says that it is, or 0 if it is neither. */
size_t ti_program_size(struct hr_span program);

/* host.c */
enum status ti_from_host(const struct file_op *op, struct ti_file *file);
enum status ti_to_host(struct file_export *out);
const char *ti_recognise(const struct dos_edit *edit);
void ti_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE]);

/* index.c */
enum status ti_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error);
/* Gives a descriptor the operation's name, and enters it in the index that the name leads to. */
enum status ti_index_add(const struct file_op *op, unsigned descriptor);
/* Takes the operation's file out of its index. */
enum status ti_index_remove(const struct file_op *op);

/* edit.c */
enum status ti_put(const struct file_op *op);
enum status ti_copy(const struct file_op *op);
enum status ti_remove(const struct file_op *op);
enum status ti_rename(const struct file_op *op);
enum status ti_undelete(const struct file_op *op);
enum status ti_attrib(const struct file_op *op);

#endif
