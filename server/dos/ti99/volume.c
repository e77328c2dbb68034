/* TI-99: sector 0, and the disk's geometry. */
#include "names.h"
#include "ti99.h"
#include "track_format.h"

enum {
    SIZE_CODE = 1,
    SAMPLED_TRACKS = 3,
    MOST_SECTORS = 36,
    SUBDIRECTORY_SIZE = TI_NAME_LENGTH + 2,
    FILL = 0xE5,
};

static const struct {
    struct dos_geometry geometry;
    uint8_t tracks, sides, sectors, density, step;
} geometries[] = {
    {{"ss-sd-40", "one side, single density, 90 K; every controller reads it"}, 40, 1, 9, 1, 7},
    {{"ds-sd-40", "two sides, single density, 180 K"}, 40, 2, 9, 1, 7},
    {{"ss-dd-40", "one side, double density, 180 K"}, 40, 1, 18, 2, 11},
    {{"ds-dd-40", "two sides, double density, 360 K"}, 40, 2, 18, 2, 11},
    {{"ds-dd-80", "two sides, double density, 80 tracks, 720 K"}, 80, 2, 18, 2, 11},
    {{"ds-hd-80", "two sides, high density, 80 tracks, 1440 K"}, 80, 2, 36, 3, 11},
};

static const char magic[] = "DSK";

struct hr_span ti_read(const struct ti_volume *volume, const struct disk *disk, unsigned n)
{
    const struct hr_sector *sector = layout_find(&volume->layout, disk, n, NULL);
    return sector && sector->id.size == SIZE_CODE ? hr_sector_data(sector) : (struct hr_span){0};
}

unsigned ti_index_at(struct hr_span index, unsigned slot)
{
    return hr_u16be_at(index, 2 * slot);
}

unsigned ti_cluster_scale(const struct ti_volume *volume)
{
    return volume->total >= TI_CLUSTER_LIMIT ? volume->unit : 1;
}

static unsigned unit_for(unsigned total)
{
    unsigned unit = 1;
    while (total > unit * TI_MAP_BITS)
        unit *= 2;
    return unit;
}

static uint8_t sectors_a_track(const struct disk *disk)
{
    uint8_t sectors = 0;
    for (unsigned cylinder = 0; cylinder < SAMPLED_TRACKS; cylinder++) {
        const struct track *track = disk_track(disk, cylinder, 0);
        for (unsigned i = 0; i < track->count; i++) {
            struct hr_id id = track->sectors[i].id;
            if (id.size == SIZE_CODE && !(id.flags & HR_BAD_ID) && id.r >= sectors &&
                id.r < MOST_SECTORS)
                sectors = (uint8_t)(id.r + 1);
        }
    }
    return sectors;
}

/* A 40-track disk that was read in an 80-track drive has track 1 on cylinder 2. */
static bool is_double_stepped(const struct disk *disk)
{
    const struct hr_sector *second = disk_find(disk, 2, 0, 0, NULL);
    const struct hr_sector *third = disk_find(disk, 4, 0, 0, NULL);
    return second && third && second->id.c == 1 && third->id.c == 2;
}

static struct layout layout_of_tracks(const struct disk *disk)
{
    bool double_step = is_double_stepped(disk);
    return (struct layout){
        .cylinders = (uint8_t)((formatted_cylinders(disk, 0) + double_step) >> double_step),
        .heads = formatted_cylinders(disk, 1) ? 2 : 1,
        .sectors = sectors_a_track(disk),
        .double_step = double_step,
        .out_and_back = true,
    };
}

/* The header knows of tracks that are missing or spare, but is often zero or wrong. */
static void take_layout_from_header(struct ti_volume *volume)
{
    struct layout told = volume->layout;
    told.cylinders = hr_u8_at(volume->header, TI_AT_TRACKS);
    told.heads = hr_u8_at(volume->header, TI_AT_SIDES);
    if (hr_u8_at(volume->header, TI_AT_TRACK_SECTORS) == told.sectors &&
        told.heads <= DISK_MAX_HEADS && volume->total && layout_total(&told) == volume->total)
        volume->layout = told;
}

/* Older disk managers leave junk where later ones keep subdirectories. */
static bool is_subdirectory(const struct ti_volume *volume, const struct disk *disk,
                            struct ti_directory directory)
{
    struct hr_span index = ti_read(volume, disk, directory.index);
    if (!ti_is_name(directory.name) || directory.index == 0 || !index.size)
        return false;
    for (unsigned i = 0; i < volume->directory_count; i++)
        if (volume->directories[i].index == directory.index)
            return false;
    return ti_index_at(index, 0) < volume->total;
}

static void find_directories(struct ti_volume *volume, const struct disk *disk)
{
    volume->directories[volume->directory_count++].index = TI_ROOT_INDEX;
    for (unsigned i = 0; i < TI_SUBDIRECTORIES; i++) {
        size_t at = TI_AT_SUBDIRECTORIES + i * SUBDIRECTORY_SIZE;
        struct ti_directory directory = {hr_span_at(volume->header, at, TI_NAME_LENGTH),
                                         hr_u16be_at(volume->header, at + TI_NAME_LENGTH)};
        if (is_subdirectory(volume, disk, directory))
            volume->directories[volume->directory_count++] = directory;
    }
}

struct ti_volume ti_volume_of(const struct disk *disk)
{
    struct ti_volume volume = {.layout = layout_of_tracks(disk)};
    if (layout_total(&volume.layout) == 0)
        return (struct ti_volume){0};
    struct hr_span header = ti_read(&volume, disk, 0);
    if (!hr_span_equal(hr_span_at(header, TI_AT_MAGIC, sizeof magic - 1), hr_span_of_text(magic)))
        return volume;
    volume.header = header;
    volume.total = hr_u16be_at(header, TI_AT_TOTAL);
    take_layout_from_header(&volume);
    if (volume.total == 0)
        volume.total = layout_total(&volume.layout);
    volume.unit = unit_for(volume.total);
    find_directories(&volume, disk);
    return volume;
}

enum bid ti_probe(const struct disk *disk)
{
    struct ti_volume volume = ti_volume_of(disk);
    if (volume.header.size)
        return BID_SURE;
    for (size_t i = 0; i < HR_COUNT(geometries); i++)
        if (volume.layout.sectors == geometries[i].sectors)
            return is_formatted_as(disk, &volume.layout, SIZE_CODE) ? BID_FORMAT : BID_NONE;
    return BID_NONE;
}

const struct dos_geometry *ti_geometry_at(size_t index)
{
    return index < HR_COUNT(geometries) ? &geometries[index].geometry : NULL;
}

/* Sectors 0 and 1 are used, and so is all that lies beyond the disk. */
static void put_blank_map(struct hr_writer *writer, unsigned total)
{
    unsigned unit = unit_for(total);
    for (unsigned bit = 0; bit < TI_MAP_BITS;) {
        unsigned byte = 0;
        for (unsigned i = 0; i < 8; i++, bit++)
            byte |= (unsigned)(bit * unit <= TI_ROOT_INDEX || bit * unit >= total) << i;
        hr_put_u8(writer, (uint8_t)byte);
    }
}

static void write_sector(struct disk *disk, unsigned r, const uint8_t *data)
{
    struct place place;
    if (disk_find(disk, 0, 0, r, &place))
        disk_write(disk, place, HR_MARK_KEEP, data);
}

void ti_format(size_t geometry, const char *name, struct disk *disk)
{
    struct layout layout = {.cylinders = geometries[geometry].tracks,
                            .heads = geometries[geometry].sides,
                            .sectors = geometries[geometry].sectors};
    uint8_t density = geometries[geometry].density;
    format_tracks(disk, &layout,
                  (struct track_format){SIZE_CODE, density > 1 ? HR_DOUBLE_DENSITY : 0,
                                        geometries[geometry].step, FILL});

    uint8_t data[TI_SECTOR_SIZE] = {0};
    write_sector(disk, TI_ROOT_INDEX, data);
    char fitted[TI_NAME_LENGTH + 1];
    name_fit(fitted, TI_NAME_LENGTH, hr_span_of_text(name), "-_/");
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    name_put(&writer, *fitted ? fitted : "BLANK", TI_NAME_LENGTH);
    hr_put_u16be(&writer, (uint16_t)layout_total(&layout));
    hr_put_u8(&writer, layout.sectors);
    name_put(&writer, magic, TI_AT_TRACKS - TI_AT_MAGIC);
    hr_put_u8(&writer, layout.cylinders);
    hr_put_u8(&writer, layout.heads);
    hr_put_u8(&writer, density);
    hr_put_fill(&writer, 0, TI_AT_MAP - writer.size);
    put_blank_map(&writer, layout_total(&layout));
    write_sector(disk, 0, data);
}
