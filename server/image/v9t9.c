/*
 * v9t9: a TI-99/4 disk's bare sectors of 256 bytes, in logical order, so side 1 runs backwards.
 * Several geometries have the same size; the volume's own sector 0 tells them apart. MAME saves a
 * 40-track disk from an 80-track drive with every track twice.
 */
#include "v9t9.h"

#include "grid.h"

enum {
    SECTOR_SIZE = 256,
    BAD_SECTOR_MAP_SIZE = 768, /* may follow the sectors */
    MOST_FM_SECTORS = 10,
    MOST_SECTORS = 36,
    SPARE_CYLINDERS = 4, /* that a drive can reach beyond the last */

    VOLUME_TOTAL_AT = 0x0A,
    VOLUME_SECTORS_AT = 0x0C,
    VOLUME_MAGIC_AT = 0x0D,
    VOLUME_CYLINDERS_AT = 0x11,
    VOLUME_HEADS_AT = 0x12,
    VOLUME_FORMAT_SIZE = 10, /* from the total to the density */
};

/* Of those with one size, the commonest comes first. */
static const struct {
    unsigned cylinders, heads, sectors;
} usual[] = {
    {40, 1, 9},  {40, 2, 9},  {40, 1, 18}, {80, 1, 9},  {40, 2, 18}, {80, 2, 9},  {80, 1, 18},
    {40, 2, 20}, {80, 2, 18}, {80, 2, 36}, {40, 1, 16}, {40, 2, 16}, {80, 2, 16}, {35, 1, 9},
};

static struct grid shaped(unsigned cylinders, unsigned heads, unsigned sectors)
{
    bool double_density = sectors > MOST_FM_SECTORS;
    return (struct grid){.cylinders = cylinders,
                         .heads = heads,
                         .sectors = sectors,
                         .size = 1,
                         .double_density = double_density,
                         .out_and_back = true,
                         .interleave = double_density ? 5 : 4};
}

static bool has_volume(struct hr_span file)
{
    return hr_span_equal(hr_span_at(file, VOLUME_MAGIC_AT, 3), hr_span_of_text("DSK"));
}

bool ti_is_second_copy(struct hr_span first, struct hr_span second)
{
    return has_volume(first) &&
           hr_span_equal(hr_span_at(first, VOLUME_TOTAL_AT, VOLUME_FORMAT_SIZE),
                         hr_span_at(second, VOLUME_TOTAL_AT, VOLUME_FORMAT_SIZE));
}

size_t ti_total_sectors(struct hr_span first)
{
    return has_volume(first) ? hr_u16be_at(first, VOLUME_TOTAL_AT) : 0;
}

/* What sector 0 claims, if that is a geometry at all. */
static bool volume_grid(struct hr_span file, struct grid *grid)
{
    *grid = shaped(hr_u8_at(file, VOLUME_CYLINDERS_AT), hr_u8_at(file, VOLUME_HEADS_AT),
                   hr_u8_at(file, VOLUME_SECTORS_AT));
    return has_volume(file) && grid->heads <= DISK_MAX_HEADS && grid->sectors <= MOST_SECTORS &&
           grid_file_size(grid) > 0;
}

static bool fills(const struct grid *grid, size_t size)
{
    return size == grid_file_size(grid) || size == grid_file_size(grid) + BAD_SECTOR_MAP_SIZE;
}

/* `sectors` on a track, or 0 for any number. */
static bool usual_grid(size_t size, unsigned sectors, struct grid *grid)
{
    for (size_t i = 0; i < HR_COUNT(usual); i++) {
        *grid = shaped(usual[i].cylinders, usual[i].heads, usual[i].sectors);
        if (fills(grid, size) && (sectors == 0 || sectors == grid->sectors))
            return true;
    }
    return false;
}

static struct hr_span first_sector(const struct disk *disk)
{
    const struct hr_sector *sector = disk_find(disk, 0, 0, 0, NULL);
    return sector ? hr_sector_data(sector) : hr_span_of(NULL, 0);
}

static struct grid v9t9_grid(const struct disk *disk)
{
    struct grid found = grid_of(disk), claimed;
    /* Spare cylinders would move all of side 1. */
    if (volume_grid(first_sector(disk), &claimed) && claimed.cylinders < found.cylinders &&
        found.cylinders <= claimed.cylinders + SPARE_CYLINDERS)
        found.cylinders = claimed.cylinders;
    return shaped(found.cylinders, found.heads,
                  found.size == 1 && !found.first ? found.sectors : 0);
}

/* Sector 0 claims half of the file, and the second track starts with the same claim. */
static bool is_doubled(struct hr_span file, struct grid *grid)
{
    unsigned sectors = hr_u8_at(file, VOLUME_SECTORS_AT);
    size_t total = (size_t)hr_u16be_at(file, VOLUME_TOTAL_AT) * SECTOR_SIZE;
    if (file.size != 2 * total ||
        !ti_is_second_copy(file, hr_span_at(file, (size_t)sectors * SECTOR_SIZE, SECTOR_SIZE)) ||
        !((volume_grid(file, grid) && fills(grid, total)) || usual_grid(total, sectors, grid)))
        return false;
    grid->doubled = true;
    return true;
}

/* The same for a disk whose sector 0 has been overwritten. */
static bool is_doubled_blank(struct hr_span file, struct grid *grid)
{
    size_t track = (size_t)grid->sectors * SECTOR_SIZE;
    if (!track || has_volume(file) || file.size != 2 * grid_file_size(grid))
        return false;
    for (size_t at = 0; at < file.size; at += 2 * track)
        if (!hr_span_equal(hr_span_at(file, at, track), hr_span_at(file, at + track, track)))
            return false;
    grid->doubled = true;
    return true;
}

/* For a file that is cut short or has a tail, sector 0 is believed if it agrees with itself. */
static bool grid_by_volume(struct hr_span file, struct grid *grid)
{
    if (!has_volume(file))
        return false;
    if (is_doubled(file, grid))
        return true;
    unsigned sectors = hr_u8_at(file, VOLUME_SECTORS_AT);
    size_t total = (size_t)hr_u16be_at(file, VOLUME_TOTAL_AT) * SECTOR_SIZE;
    struct grid claimed;
    bool claims = volume_grid(file, &claimed);
    if (!(claims && fills(&claimed, file.size)) && usual_grid(file.size, sectors, grid))
        return true;
    *grid = claimed;
    return (claims && (fills(grid, file.size) || fills(grid, total))) ||
           usual_grid(file.size, 0, grid) || usual_grid(total, sectors, grid);
}

static bool find_grid(struct hr_span file, const struct disk *previous, struct grid *grid)
{
    if (!previous)
        return grid_by_volume(file, grid) || usual_grid(file.size, 0, grid);

    /* The disk keeps its shape until a new sector 0 shows that it was formatted again. */
    struct grid before = v9t9_grid(previous);
    bool same_volume =
        hr_span_equal(hr_span_at(file, VOLUME_TOTAL_AT, VOLUME_FORMAT_SIZE),
                      hr_span_at(first_sector(previous), VOLUME_TOTAL_AT, VOLUME_FORMAT_SIZE));
    /* A file that ends in its first track has too few sectors for their density. */
    bool possible = before.sectors && fills(&before, file.size) &&
                    before.double_density == grid_of(previous).double_density;
    if (!(possible && same_volume) && grid_by_volume(file, grid))
        return true;
    *grid = before;
    return possible || is_doubled_blank(file, grid) || usual_grid(file.size, 0, grid);
}

static enum match v9t9_identify(struct hr_span file, const struct image_hints *hints)
{
    struct grid grid;
    if (file.size >= SECTOR_SIZE && grid_by_volume(file, &grid))
        return MATCH_LIKELY;
    /* 35 tracks are the size of a DAI disk, which is the better match. */
    return find_grid(file, hints->previous, &grid) ? MATCH_POSSIBLE : MATCH_NONE;
}

static enum status v9t9_decode(struct hr_span file, const struct image_hints *hints,
                               struct decoding *decoding, struct error *error)
{
    struct grid grid;
    if (file.size < SECTOR_SIZE || !find_grid(file, hints->previous, &grid))
        return FAIL(error, STATUS_BAD_IMAGE,
                    "no TI disk has %zu bytes, and sector 0 gives no geometry", file.size);
    grid_decode(&grid, file, decoding);
    /* What is left of a file may have the size of a smaller disk. */
    struct grid claimed;
    size_t total = (size_t)hr_u16be_at(file, VOLUME_TOTAL_AT) * SECTOR_SIZE;
    if (volume_grid(file, &claimed) && fills(&claimed, total) && total > file.size)
        decoding_cut_short(decoding, file.size, total, grid.cylinders - 1, 0);
    return STATUS_OK;
}

const struct container v9t9_container = {
    .name = "v9t9",
    .description = "TI-99/4 sector data",
    .extension = "dsk",
    .extensions = "dsk v9t9 disk tidisk",
    .takes = "tracks of 256-byte sectors numbered from 0",
    .system = HR_TI99,
    .identify = v9t9_identify,
    .decode = v9t9_decode,
    .grid = v9t9_grid,
    .fit = grid_fit,
    .encode = grid_encode,
    .patch = grid_patch,
};
