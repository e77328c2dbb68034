/*
 * Directory entries. A slot is an entry's index in the HIT: its row times 32, plus its sector.
 *
 * An entry ends with five pairs of bytes. Each is an extent (a run of granules), the end, or a link
 * to an extension entry with five more. Deleting a file clears ENTRY_IN_USE and keeps the rest.
 *
 * Under TRSDOS 1.3 the slots simply count the entries, which have 13 pairs and no extensions.
 */
#ifndef HUBRING_GENIE_ENTRY_H
#define HUBRING_GENIE_ENTRY_H

#include "dos.h"
#include "volume.h"

enum {
    SLOTS = 256,
    SLOTS_IN_ROW = 32,
    BOOT_SLOT = 0,
    DIRECTORY_SLOT = 1,

    ENTRY_MAX_SIZE = 48,
    ENTRY_KIND = 0x00,
    ENTRY_FLAGS = 0x01,
    ENTRY_PREVIOUS = 0x01, /* of an extension: the slot that links to it */
    ENTRY_DATE = 0x02,
    ENTRY_LAST_BYTES = 0x03,
    ENTRY_RECORD_LENGTH = 0x04,
    ENTRY_NAME = 0x05,
    ENTRY_UPDATE_PASSWORD = 0x10,
    ENTRY_ACCESS_PASSWORD = 0x12,
    ENTRY_SECTORS = 0x14,
    ENTRY_EXTENTS = 0x16,

    STEM_SIZE = 8,
    TYPE_SIZE = 3,
    NAME_SIZE = STEM_SIZE + TYPE_SIZE,

    /* At ENTRY_KIND. */
    ENTRY_EXTENSION = 0x80,
    ENTRY_SYSTEM = 0x40,
    ENTRY_IN_USE = 0x10,
    ENTRY_INVISIBLE = 0x08,
    ENTRY_LEVEL = 0x07,
    LEVEL_RENAME = 2, /* the first that forbids deleting */
    LEVEL_READ = 5,
    LEVEL_EXECUTE = 6,

    /* At ENTRY_FLAGS, for G-DOS and NEWDOS/80. */
    FLAG_KEEPS_SPACE = 0x80,
    FLAG_CANNOT_GROW = 0x40,
    FLAG_UPDATED = 0x20,

    /* At ENTRY_FLAGS, for the TRSDOS family. */
    LDOS_KEEPS_SPACE = 0x80,
    LDOS_UPDATED = 0x40,

    FIRST_YEAR = 1980,

    PAIR_LINK = 0xFE,
    PAIR_END = 0xFF,
    EXTENT_MAX_GRANULES = 32,
};

/* Where the families' entries differ. */
struct entry_format {
    const char *dos;
    unsigned size;
    unsigned extents; /* that an entry is given; where there is a further pair, it is for a link */
    unsigned count_bias;          /* what an extent's count of granules is less than the true one */
    uint8_t updated, keeps_space; /* at ENTRY_FLAGS, or 0 */
    uint16_t blank_password, usual_password; /* the hashes of none, and of "PASSWORD" */
};

const struct entry_format *entry_format(const struct volume *volume);
/* From LDOS 5.3, the time and a longer year take the place of the access password. */
bool entry_has_time(const struct volume *volume);

struct extent {
    unsigned first, count; /* granules */
};

/* Goes through a file's extents, and stops at a fault. */
struct walk {
    const struct volume *volume;
    unsigned head, slot, pair;
    bool visited[SLOTS]; /* the file's slots so far */
    const char *fault;   /* why it ended early, or NULL */
};

/* Which sector of the directory has the slot, and where. */
unsigned slot_sector(const struct volume *volume, unsigned slot);
size_t slot_offset(const struct volume *volume, unsigned slot);
/* The slot that is `index`th in the order of DIR, for an index below SLOTS. */
unsigned slot_in_order(const struct volume *volume, unsigned index);
/* Whether it is one of the two that usually stand for the boot sectors and the directory. */
bool slot_is_boot_or_directory(const struct volume *volume, unsigned slot);

/* Empty if the directory has no such slot, or lacks its sector. */
struct hr_span entry_at(const struct volume *volume, unsigned slot);
struct hr_span entry_name(struct hr_span entry);
/* A file's first entry. */
bool entry_is_live(struct hr_span entry);
bool entry_is_deleted(struct hr_span entry);
/* "SYS0/SYS" */
void entry_show_name(struct hr_span entry, char name[DOS_NAME_SIZE]);
/* What the HIT has for a padded name. */
uint8_t entry_hash(struct hr_span name);

/* The size in bytes. */
size_t entry_file_size(const struct volume *volume, struct hr_span entry);

/* Starts an entry for a name such as "SYS0/SYS", with no date or passwords, up to its extents. */
void entry_put_head(struct hr_writer *entry, const struct volume *volume, uint8_t kind,
                    uint8_t flags, const char *name, size_t size);
void entry_put_extent(struct hr_writer *entry, const struct volume *volume, struct extent extent);
/* Fills the pairs that are left with PAIR_END. */
void entry_put_end(struct hr_writer *entry, const struct volume *volume);

/* The extent that a pair of bytes stands for. False if no disk could have it. */
bool extent_of_pair(const struct volume *volume, unsigned lump, unsigned rest,
                    struct extent *extent);
struct walk walk_begin(const struct volume *volume, unsigned slot);
/* False at the end. An extent ends below MAX_GRANULES, but may lie beyond the disk. */
bool walk_next(struct walk *walk, struct extent *extent);

#endif
