/*
 * Finding a disk's geometry, which the DOS is told by its user.
 *
 * Every choice of sides, skipped first cylinder and lump size is tried, and is a candidate if it
 * leads to a directory. There are often two, since one side with g granules a lump reaches the same
 * sector as two sides with 2g. The one whose GAT and extents disagree least wins.
 */
#include "volume.h"

#include <limits.h>

#include "entry.h"

enum {
    FIRST_LDOS_VERSION = 0x50,
    PDRIVE_SIGNATURE_AT = 0xEF,
    PDRIVE_SIGNATURE = 0xA5,
    MAX_GENIE_DIRECTORY_SECTORS = 30,
    /* Lost granules are common on real disks. Impossible ones are not. */
    COST_OF_IMPOSSIBLE = 16,
};

struct volume_search {
    const struct disk *disk;
    struct layout tracks;
    struct volume *best;
    unsigned least_cost;
};

/* What the live files make of a candidate. */
struct granule_use {
    bool in_file[MAX_GRANULES];
    unsigned crossed, broken;
};

/* How many sectors a system file has from the start of `lump`, or 0 if the slot has none such. */
static unsigned system_file_at(const struct volume *volume, unsigned slot, unsigned lump)
{
    struct hr_span entry = entry_at(volume, slot);
    struct hr_span type = hr_span_at(entry, ENTRY_NAME + STEM_SIZE, TYPE_SIZE);
    unsigned rest = hr_u8_at(entry, ENTRY_EXTENTS + 1);
    bool hashed = hr_u8_at(volume->directory[HIT], slot) == entry_hash(entry_name(entry));
    bool found = entry_is_live(entry) && hr_u8_at(entry, ENTRY_EXTENTS) == lump &&
                 rest < EXTENT_MAX_GRANULES &&
                 (hr_span_equal(type, hr_span_of_text("SYS")) ||
                  (hashed && hr_u8_at(entry, ENTRY_KIND) & ENTRY_SYSTEM));
    return found ? (rest + 1) * volume->granule_sectors : 0;
}

/*
 * A directory lists itself. If that entry is lost or was hidden, the boot file's entry will do, but
 * only in the lump that the boot sector names.
 */
static bool open_directory(const struct disk *disk, struct volume *volume, bool named)
{
    unsigned known = slot_sector(volume, DIRECTORY_SLOT) + 1;
    volume_read_directory(disk, volume, 0, known);
    unsigned sectors = system_file_at(volume, DIRECTORY_SLOT, volume->directory_lump);
    if (!sectors && named && system_file_at(volume, BOOT_SLOT, 0))
        sectors = MIN_DIRECTORY_SECTORS + hr_u8_at(volume->directory[HIT], HIT_EXTRA_SECTORS);
    if (!sectors)
        return false;
    unsigned most = volume->granule_sectors == GRANULE_SECTORS ? MAX_GENIE_DIRECTORY_SECTORS
                                                               : MAX_DIRECTORY_SECTORS;
    volume->directory_sectors = sectors < most ? sectors : most;
    volume_read_directory(disk, volume, known, volume->directory_sectors);
    return true;
}

/* A disk that could be either is taken for TRSDOS, whose new entries NEWDOS reads too. */
static enum family family_of(const struct disk *disk, const struct volume *volume)
{
    unsigned version = hr_u8_at(volume->directory[GAT], GAT_VERSION);
    struct hr_span name = entry_name(entry_at(volume, DIRECTORY_SLOT));
    bool lumps_are_cylinders = volume->lump_granules * volume->granule_sectors ==
                               (unsigned)volume->layout.heads * volume->layout.sectors;
    bool has_pdrive =
        hr_u8_at(volume_read(disk, volume, PDRIVE_SECTOR), PDRIVE_SIGNATURE_AT) == PDRIVE_SIGNATURE;
    if (volume->granule_sectors == GRANULE_SECTORS) {
        if (hr_span_equal(name, hr_span_of_text("INHALT  SYS")))
            return FAMILY_GDOS;
        if (version == GENIE_VERSION || has_pdrive || !lumps_are_cylinders)
            return FAMILY_NEWDOS;
    }
    return version >= FIRST_LDOS_VERSION && version < GENIE_VERSION ? FAMILY_LDOS : FAMILY_TRSDOS;
}

static void find_usage(const struct volume *volume, struct granule_use *usage)
{
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        if (!entry_is_live(entry_at(volume, slot)))
            continue;
        struct walk walk = walk_begin(volume, slot);
        for (struct extent extent; walk_next(&walk, &extent);) {
            for (unsigned granule = extent.first; extent.count--; granule++) {
                usage->crossed += usage->in_file[granule];
                usage->in_file[granule] = true;
            }
        }
        usage->broken += walk.fault != NULL;
    }
}

/* A granule beyond the end of the disk is marked as used, and is in no file. */
static bool seems_to_exist(const struct volume *volume, const struct granule_use *usage,
                           unsigned granule)
{
    return usage->in_file[granule] || !volume_marks(volume, 0, granule);
}

static bool pdrive_has_few_lumps(const struct disk *disk, const struct volume *volume)
{
    struct hr_span row = volume_read(disk, volume, PDRIVE_SECTOR);
    return hr_u8_at(row, PDRIVE_DIRECTORY_LUMP) == volume->directory_lump &&
           hr_u8_at(row, PDRIVE_CYLINDER_SECTORS) ==
               volume->layout.heads * volume->layout.sectors &&
           hr_u8_at(row, PDRIVE_LUMP_GRANULES) == volume->lump_granules &&
           hr_u8_at(row, PDRIVE_LUMPS) <= GAT_LOCKOUT;
}

/*
 * Whether the GAT's second half is a lockout table, or maps more lumps. The tracks do not settle
 * it, for an image may be cut short, or have more tracks than its last format used.
 */
static bool has_lockout(const struct disk *disk, const struct volume *volume,
                        const struct granule_use *usage, unsigned formatted)
{
    unsigned half = GAT_LOCKOUT * volume->lump_granules;
    int votes = 0;
    for (unsigned granule = 0; granule < half; granule++) {
        if (usage->in_file[half + granule])
            votes--;
        else if (volume_marks(volume, GAT_LOCKOUT, granule))
            votes += seems_to_exist(volume, usage, granule) ? -COST_OF_IMPOSSIBLE : 1;
    }
    return votes ? votes > 0 : formatted <= half || pdrive_has_few_lumps(disk, volume);
}

/* Settles how far the DOS's disk reaches, and makes the layout cover at least that. */
static void measure(const struct disk *disk, struct volume *volume, const struct granule_use *usage)
{
    unsigned formatted = layout_total(&volume->layout) / volume->granule_sectors;
    volume->has_lockout = has_lockout(disk, volume, usage, formatted);
    unsigned mapped = (volume->has_lockout ? GAT_LOCKOUT : MAX_LUMPS) * volume->lump_granules;
    unsigned end = volume->has_lockout || mapped < formatted ? mapped : formatted;
    while (end && (volume->has_lockout ? volume_marks(volume, GAT_LOCKOUT, end - 1)
                                       : !seems_to_exist(volume, usage, end - 1)))
        end--;
    volume->granules = end;

    unsigned cylinder_sectors = (unsigned)volume->layout.heads * volume->layout.sectors;
    unsigned cylinders = (end * volume->granule_sectors + cylinder_sectors - 1) / cylinder_sectors;
    if (cylinders > volume->layout.cylinders)
        volume->layout.cylinders = (uint8_t)(cylinders < UINT8_MAX ? cylinders : UINT8_MAX);
}

static unsigned cost_of(const struct volume *volume, const struct granule_use *usage)
{
    unsigned cost = usage->crossed + COST_OF_IMPOSSIBLE * usage->broken;
    for (unsigned granule = 0; granule < volume->granules; granule++) {
        cost += usage->in_file[granule] != volume_marks(volume, 0, granule);
        /* The bits of a GAT byte that stand for no granule are set. */
        unsigned byte = hr_u8_at(volume->directory[GAT], granule / volume->lump_granules);
        cost += (uint8_t)~byte >> volume->lump_granules != 0;
    }
    for (unsigned i = 0; i < volume->directory_sectors; i++)
        cost += volume->directory[i].size ? 0 : COST_OF_IMPOSSIBLE;
    return cost;
}

static void try_lump(struct volume_search *search, struct volume volume, unsigned lump, bool named)
{
    volume.directory_lump = lump;
    if (!open_directory(search->disk, &volume, named))
        return;
    struct granule_use usage = {0};
    find_usage(&volume, &usage);
    volume.family = family_of(search->disk, &volume);
    measure(search->disk, &volume, &usage);
    unsigned cost = cost_of(&volume, &usage);
    if (cost < search->least_cost) {
        search->least_cost = cost;
        *search->best = volume;
    }
}

static void try_lump_size(struct volume_search *search, const struct volume *volume,
                          bool trust_boot)
{
    if (trust_boot) {
        struct hr_span boot = volume_read(search->disk, volume, 0);
        try_lump(search, *volume, hr_u8_at(boot, BOOT_DIRECTORY_LUMP), true);
        return;
    }
    unsigned lump_sectors = volume->lump_granules * volume->granule_sectors;
    for (unsigned lump = 1; lump < MAX_LUMPS; lump++) {
        unsigned n = lump * lump_sectors + slot_sector(volume, DIRECTORY_SLOT);
        if (hr_u8_at(volume_read(search->disk, volume, n), ENTRY_EXTENTS) == lump)
            try_lump(search, *volume, lump, false);
    }
}

/* LDOS divides a track evenly, where G-DOS lets granules run on into the next. */
static unsigned ldos_granule_sectors(unsigned track_sectors)
{
    switch (track_sectors) {
    case 16:
        return 8;
    case 18:
        return 6;
    case 30:
        return 10;
    default:
        return 0;
    }
}

static void try_layout(struct volume_search *search, struct layout layout, bool trust_boot)
{
    struct volume volume = {.layout = layout, .granule_sectors = GRANULE_SECTORS};
    for (volume.lump_granules = 2; volume.lump_granules <= MAX_LUMP_GRANULES;
         volume.lump_granules++)
        try_lump_size(search, &volume, trust_boot);

    volume.granule_sectors = ldos_granule_sectors(layout.sectors);
    if (volume.granule_sectors && layout.first_cylinder == 0) {
        volume.lump_granules = layout.heads * layout.sectors / volume.granule_sectors;
        try_lump_size(search, &volume, trust_boot);
    }
}

static bool try_layouts(struct volume_search *search, bool trust_boot)
{
    for (uint8_t skipped = 0; skipped <= 1; skipped++) {
        for (uint8_t heads = 1; heads <= search->disk->heads; heads++) {
            struct layout layout = search->tracks;
            layout.first_cylinder = skipped;
            layout.cylinders -= skipped;
            layout.heads = heads;
            if (layout.cylinders)
                try_layout(search, layout, trust_boot);
        }
    }
    return search->least_cost != UINT_MAX;
}

bool volume_find(const struct disk *disk, struct volume *volume)
{
    *volume = (struct volume){0};
    struct volume_search search = {disk, volume_tracks(disk), volume, UINT_MAX};
    if (volume_find_trsdos13(disk, search.tracks, volume))
        return true;
    /* The DOS reads a disk whose boot sector is ruined, if its drive settings are right. */
    return search.tracks.sectors && (try_layouts(&search, true) || try_layouts(&search, false));
}
