/*
 * A disk of G-DOS or NEWDOS/80, or of their relatives TRSDOS, LDOS and LS-DOS.
 *
 * Space is given out in granules of a few sectors, and granules are grouped in lumps. Byte 2 of the
 * boot sector names the lump where the directory starts. Its first sector is the GAT, with a byte
 * a lump and a bit a granule. The second is the HIT, with a hash of the name in each slot. The rest
 * hold eight entries each. For the TRSDOS family a lump is a cylinder; for G-DOS its size is the
 * user's choice, which the disk need not record.
 *
 * TRSDOS 1.3 names the directory's lump in byte 1, has five longer entries in a sector, and lists
 * neither the directory nor its own files there: their extents are at the end of the HIT.
 */
#ifndef HUBRING_GENIE_VOLUME_H
#define HUBRING_GENIE_VOLUME_H

#include "layout.h"

enum {
    SECTOR_SIZE = 256,
    GRANULE_SECTORS = 5, /* of G-DOS and NEWDOS/80 */
    MAX_LUMPS = 192,
    MAX_LUMP_GRANULES = 8,
    MAX_GRANULES = MAX_LUMPS * MAX_LUMP_GRANULES,

    BOOT_DIRECTORY_LUMP = 2,

    /* The table of drive settings. Its first row often, but not always, describes the disk. */
    PDRIVE_SECTOR = 2,
    PDRIVE_DIRECTORY_LUMP = 0,
    PDRIVE_LUMPS = 1,
    PDRIVE_CYLINDER_SECTORS = 4,
    PDRIVE_LUMP_GRANULES = 5,

    /* Sectors of the directory. */
    GAT = 0,
    HIT = 1,
    FIRST_ENTRY_SECTOR = 2,
    MIN_DIRECTORY_SECTORS = 10,
    MAX_DIRECTORY_SECTORS = 34,

    GAT_LOCKOUT = 0x60, /* a second map, of flawed granules, if the first ends before it */
    GAT_VERSION = 0xCB,
    GAT_CONFIGURATION = 0xCD,
    GAT_PASSWORD = 0xCE,
    GAT_NAME = 0xD0,
    GAT_DATE = 0xD8,
    GAT_AUTO = 0xE0,
    GAT_LABEL_SIZE = 8, /* of the name, and of the date */
    GENIE_VERSION = 0x82,
    FIRST_LSDOS_VERSION = 0x60, /* from which GAT_AUTO holds other things */

    HIT_EXTRA_SECTORS = 0x1F,  /* beyond MIN_DIRECTORY_SECTORS; not in the TRSDOS family */
    HIT_SYSTEM_EXTENTS = 0xE0, /* TRSDOS 1.3's, each with its two bytes the other way round */
};

enum family {
    FAMILY_GDOS,
    FAMILY_NEWDOS,
    FAMILY_TRSDOS,
    FAMILY_LDOS,
    FAMILY_TRSDOS13,
};

/* Its spans point into the disk that it was found on. */
struct volume {
    struct layout layout;
    enum family family;
    unsigned granule_sectors;
    unsigned lump_granules;
    unsigned granules; /* that the DOS gives out; the layout may hold more */
    bool has_lockout;
    unsigned directory_lump;
    unsigned directory_sectors;
    struct hr_span directory[MAX_DIRECTORY_SECTORS]; /* empty where a sector is missing */
};

/* Works out the disk's geometry. False if it has no directory. */
bool volume_find(const struct disk *disk, struct volume *volume);
/* The same for TRSDOS 1.3 alone, given volume_tracks. */
bool volume_find_trsdos13(const struct disk *disk, struct layout tracks, struct volume *volume);
/* The layout that most of the disk's tracks have, or a zeroed one if it is none of this family. */
struct layout volume_tracks(const struct disk *disk);

static inline bool volume_is_genie(const struct volume *volume)
{
    return volume->family == FAMILY_GDOS || volume->family == FAMILY_NEWDOS;
}

/* The logical number of the directory's sector `index`. */
static inline unsigned volume_directory_at(const struct volume *volume, unsigned index)
{
    return volume->directory_lump * volume->lump_granules * volume->granule_sectors + index;
}

/* Logical sector `n`, or an empty span. */
static inline struct hr_span volume_read(const struct disk *disk, const struct volume *volume,
                                         unsigned n)
{
    const struct hr_sector *sector = layout_find(&volume->layout, disk, n, NULL);
    bool usable = sector && hr_data_size(sector->id) == SECTOR_SIZE;
    return usable ? hr_sector_data(sector) : (struct hr_span){0};
}

static inline void volume_read_directory(const struct disk *disk, struct volume *volume,
                                         unsigned first, unsigned end)
{
    for (unsigned i = first; i < end; i++)
        volume->directory[i] = volume_read(disk, volume, volume_directory_at(volume, i));
}

/* A granule's bit in the GAT, counted from the start of a map. */
static inline unsigned volume_bit(const struct volume *volume, unsigned granule)
{
    return granule / volume->lump_granules * 8 + granule % volume->lump_granules;
}

/* Whether a granule's bit is set in the map that starts at offset `map` of the GAT. */
static inline bool volume_marks(const struct volume *volume, size_t map, unsigned granule)
{
    unsigned bit = volume_bit(volume, granule);
    return hr_u8_at(volume->directory[GAT], map + bit / 8) >> bit % 8 & 1;
}

#endif
