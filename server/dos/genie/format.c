/* Blank data disks, as G-DOS's NDF makes them but for the boot code, which is its authors'. */
#include "genie.h"
#include "names.h"

enum {
    SD_SECTORS = 10,
    DD_SECTORS = 18,
    SIZE_CODE = 1,
    KIND_OF_DOS_FILE = ENTRY_SYSTEM | ENTRY_IN_USE | ENTRY_INVISIBLE,

    /* A drive's flags in its PDRIVE row, for single density, for double, and for two sides. */
    INTERFACE_SD = 0x07,
    INTERFACE_DD = 0x53,
    FLAGS_DD = 0x03,
    FLAGS_TWO_SIDES = 0x40,
};

struct disk_type {
    struct dos_geometry geometry;
    uint8_t cylinders; /* in double density, after a cylinder 0 in single density */
    uint8_t heads, sectors;
    uint8_t lump_granules, directory_lump, directory_granules;
};

/* The letters are those of G-DOS's DISK command. */
static const struct disk_type disk_types[] = {
    {{"ss-sd-40", "100 KB: one side, single density, 40 tracks (type A)"}, 40, 1, 10, 2, 17, 2},
    {{"ss-sd-35", "87 KB: one side, single density, 35 tracks"}, 35, 1, 10, 2, 17, 2},
    {{"ds-sd-40", "200 KB: two sides, single density, 40 tracks (type B)"}, 40, 2, 10, 4, 20, 2},
    {{"ss-dd-40", "180 KB: one side, double density, 40 tracks (type C)"}, 40, 1, 18, 3, 24, 3},
    {{"ds-dd-40", "360 KB: two sides, double density, 40 tracks (type D)"}, 40, 2, 18, 6, 24, 3},
    {{"ss-sd-80", "200 KB: one side, single density, 80 tracks (type I)"}, 80, 1, 10, 2, 40, 2},
    {{"ds-sd-80", "400 KB: two sides, single density, 80 tracks (type J)"}, 80, 2, 10, 4, 40, 4},
    {{"ss-dd-80", "360 KB: one side, double density, 80 tracks (type K)"}, 80, 1, 18, 3, 48, 3},
    {{"ds-dd-80", "720 KB: two sides, double density, 80 tracks (type L)"}, 80, 2, 18, 6, 48, 6},
};

struct new_volume {
    const struct disk_type *type;
    struct disk *disk;
    struct volume volume;
    struct extent directory;
};

const struct dos_geometry *genie_geometry_at(size_t index)
{
    return index < HR_COUNT(disk_types) ? &disk_types[index].geometry : NULL;
}

static void format_track(struct disk *disk, unsigned cylinder, unsigned head, unsigned count)
{
    bool dense = count == DD_SECTORS;
    uint8_t filler[SECTOR_SIZE];
    struct hr_writer writer = hr_writer_at(filler, sizeof filler, 0);
    while (writer.size < sizeof filler)
        hr_put_u16be(&writer, dense ? 0x6DB6 : 0xE5E5);

    /* The DOS needs the time of one or two sectors before it can read the next. */
    unsigned interleave = dense ? 3 : 2;
    struct hr_sector sectors[DD_SECTORS];
    for (unsigned i = 0; i < count; i++) {
        struct hr_id id = {
            .c = (uint8_t)cylinder,
            .h = (uint8_t)head,
            .r = (uint8_t)(i / interleave + i % interleave * count / interleave),
            .size = SIZE_CODE,
            .flags = dense ? HR_DOUBLE_DENSITY : 0,
            .mark = HR_MARK_DATA,
        };
        sectors[i] = (struct hr_sector){id, filler};
    }
    disk_format(disk, cylinder, head, sectors, count);
}

static void write_sector(const struct new_volume *blank, unsigned n, uint8_t mark,
                         const uint8_t *data)
{
    struct place place;
    if (layout_find(&blank->volume.layout, blank->disk, n, &place))
        disk_write(blank->disk, place, mark, data);
}

/* The ROM reads cylinder 0, and the DOS its own sector 0. Each has a copy in the next sector. */
static void write_boot(const struct new_volume *blank)
{
    /* NOP; CP lump; DI; JR $ */
    const uint8_t boot[SECTOR_SIZE] = {0x00, 0xFE, blank->type->directory_lump, 0xF3, 0x18, 0xFE};
    for (unsigned n = 0; n < PDRIVE_SECTOR; n++) {
        struct place place;
        if (disk_find(blank->disk, 0, 0, n, &place))
            disk_write(blank->disk, place, HR_MARK_DATA, boot);
        write_sector(blank, n, HR_MARK_DATA, boot);
    }
}

static void write_pdrive(const struct new_volume *blank)
{
    const struct disk_type *type = blank->type;
    bool dense = type->sectors == DD_SECTORS;
    const uint8_t table[SECTOR_SIZE] = {
        type->directory_lump,
        (uint8_t)(blank->volume.granules / type->lump_granules),
        dense ? INTERFACE_DD : INTERFACE_SD,
        type->cylinders,
        (uint8_t)(type->heads * type->sectors),
        type->lump_granules,
        0,
        (uint8_t)((dense ? FLAGS_DD : 0) | (type->heads > 1 ? FLAGS_TWO_SIDES : 0)),
        type->directory_lump,
        type->directory_granules,
    };
    write_sector(blank, PDRIVE_SECTOR, HR_MARK_DATA, table);
}

static void fill_gat(const struct new_volume *blank, const char *name, uint8_t gat[SECTOR_SIZE])
{
    struct hr_writer writer = hr_writer_at(gat, SECTOR_SIZE, 0);
    hr_put_fill(&writer, UINT8_MAX, SECTOR_SIZE);
    struct extent directory = blank->directory;
    for (unsigned granule = 0; granule < blank->volume.granules; granule++) {
        unsigned bit = volume_bit(&blank->volume, granule);
        uint8_t cleared = (uint8_t) ~(1U << bit % 8);
        gat[GAT_LOCKOUT + bit / 8] &= cleared;
        if (granule && (granule < directory.first || granule >= directory.first + directory.count))
            gat[bit / 8] &= cleared;
    }

    char label[GAT_LABEL_SIZE + 1];
    name_fit(label, GAT_LABEL_SIZE, hr_span_of_text(name), " -.#");
    writer = hr_writer_at(gat, SECTOR_SIZE, GAT_VERSION);
    hr_put_u8(&writer, GENIE_VERSION);
    hr_put_fill(&writer, 0, GAT_PASSWORD - writer.size);
    hr_put_u16(&writer, entry_format(&blank->volume)->usual_password);
    name_put(&writer, *label ? label : "NONAME", GAT_LABEL_SIZE);
    name_put(&writer, "00.00.00", GAT_LABEL_SIZE);
    hr_put_u8(&writer, '\r'); /* no AUTO command */
}

/* One of the two files that every disk has, with the level and password hashes that it gets. */
struct system_file {
    const char *name;
    uint8_t level;
    uint16_t update, access;
};

static void fill_entry(const struct new_volume *blank, unsigned slot,
                       uint8_t directory[][SECTOR_SIZE])
{
    static const struct system_file files[] = {
        [BOOT_SLOT] = {"GDOS/SYS", LEVEL_EXECUTE, 0x7F60, 0xB21F},
        [DIRECTORY_SLOT] = {"INHALT/SYS", LEVEL_READ, 0x1DA7, 0xE5F9},
    };
    const struct system_file *file = &files[slot];
    struct extent extent = slot == BOOT_SLOT ? (struct extent){0, 1} : blank->directory;
    uint8_t *bytes = directory[slot_sector(&blank->volume, slot)];
    struct hr_writer entry = hr_writer_at(bytes, SECTOR_SIZE, 0);
    entry_put_head(&entry, &blank->volume, KIND_OF_DOS_FILE | file->level, 0, file->name,
                   extent.count * GRANULE_SECTORS * SECTOR_SIZE);
    entry_put_extent(&entry, &blank->volume, extent);
    entry_put_end(&entry, &blank->volume);
    directory[HIT][slot] = entry_hash(entry_name(hr_written(&entry)));

    entry = hr_writer_at(bytes, SECTOR_SIZE, ENTRY_UPDATE_PASSWORD);
    hr_put_u16(&entry, file->update);
    hr_put_u16(&entry, file->access);
}

static void write_directory(const struct new_volume *blank, const char *name)
{
    unsigned sectors = blank->directory.count * GRANULE_SECTORS;
    uint8_t directory[MAX_DIRECTORY_SECTORS][SECTOR_SIZE] = {0};
    fill_gat(blank, name, directory[GAT]);
    directory[HIT][HIT_EXTRA_SECTORS] = (uint8_t)(sectors - MIN_DIRECTORY_SECTORS);
    fill_entry(blank, BOOT_SLOT, directory);
    fill_entry(blank, DIRECTORY_SLOT, directory);

    uint8_t mark = blank->type->sectors == DD_SECTORS ? HR_MARK_DELETED : HR_MARK_FA;
    for (unsigned i = 0; i < sectors; i++)
        write_sector(blank, volume_directory_at(&blank->volume, i), mark, directory[i]);
}

void genie_format(size_t geometry, const char *volume, struct disk *disk)
{
    const struct disk_type *type = &disk_types[geometry];
    struct layout layout = {
        .cylinders = type->cylinders,
        .heads = type->heads,
        .sectors = type->sectors,
        .first_cylinder = type->sectors == DD_SECTORS,
    };
    const struct new_volume blank = {
        .type = type,
        .disk = disk,
        .volume = {.layout = layout,
                   .granule_sectors = GRANULE_SECTORS,
                   .lump_granules = type->lump_granules,
                   .granules = layout_total(&layout) / GRANULE_SECTORS,
                   .directory_lump = type->directory_lump},
        .directory = {type->directory_lump * type->lump_granules, type->directory_granules},
    };
    for (unsigned cylinder = 0; cylinder < layout.first_cylinder + layout.cylinders; cylinder++)
        for (unsigned head = 0; head < layout.heads; head++)
            format_track(disk, cylinder, head, cylinder ? layout.sectors : SD_SECTORS);
    write_boot(&blank);
    write_pdrive(&blank);
    write_directory(&blank, volume);
}
