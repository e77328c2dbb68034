/*
 * A CP/M disk. After the reserved cylinders it is a row of blocks, of which the first few are the
 * directory. There is no map: a block is free if no entry names it. Nothing on the disk records
 * its format, so that comes from a table, and the directory has to bear it out.
 */
#ifndef HUBRING_CPM_VOLUME_H
#define HUBRING_CPM_VOLUME_H

#include "layout.h"

enum {
    CPM_MAX_TRACK_SECTORS = 18,
    CPM_MAX_BLOCKS = 400,
    CPM_MAX_ENTRIES = 256,
    CPM_NO_SLOT = CPM_MAX_ENTRIES,
    CPM_ENTRY_SIZE = 32,
};

struct cpm_format {
    const char *name;
    struct layout layout; /* without the reserved cylinders */
    unsigned sector_size;
    unsigned skew; /* how many sectors further on the track the next one of a block is */
    unsigned block_size;
    unsigned directory_blocks;
};

struct cpm_volume {
    const struct cpm_format *format;
    unsigned blocks, block_sectors;
    unsigned entries;
    uint8_t order[CPM_MAX_TRACK_SECTORS]; /* a track's sectors as the blocks take them */
    /* These point into the disk. An entry is empty if its sector is missing or bad. */
    struct hr_span directory[CPM_MAX_ENTRIES];
    /* From cpm_link_files: the first entry of each entry's file, and the one that follows it. */
    uint16_t first_slot[CPM_MAX_ENTRIES], next_slot[CPM_MAX_ENTRIES];
};

/* False if no format fits, or the directory has never had a file to tell by. */
bool cpm_volume_find(const struct disk *disk, struct cpm_volume *volume);

/* The logical number of sector `index` of a block. The index may run on into later blocks. */
static inline unsigned cpm_sector(const struct cpm_volume *volume, unsigned block, unsigned index)
{
    unsigned nth = block * volume->block_sectors + index;
    unsigned within = nth % volume->format->layout.sectors;
    return nth - within + volume->order[within];
}

/* The logical number of the sector that has an entry, and where in it that is. */
static inline unsigned cpm_entry_sector(const struct cpm_volume *volume, unsigned slot)
{
    return cpm_sector(volume, 0, slot * CPM_ENTRY_SIZE / volume->format->sector_size);
}

static inline size_t cpm_entry_offset(const struct cpm_volume *volume, unsigned slot)
{
    return slot * CPM_ENTRY_SIZE % volume->format->sector_size;
}

#endif
