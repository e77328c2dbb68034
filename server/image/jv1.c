/* jv1: a TRS-80 disk's bare sectors. One side, single density, ten sectors of 256 bytes a track. */
#include "grid.h"

enum {
    SECTORS = 10,
    SECTOR_SIZE = 256,
    TRACK_SIZE = SECTORS * SECTOR_SIZE,
    DIRECTORY_TRACK = 17,
    FEWEST_TRACKS = 18,
    USUAL_TRACKS = 35, /* the fewest that any DOS formats */
    MOST_TRACKS = 96,

    BOOT_CODE = 0x00FE, /* NOP, then CP with the directory's track */
    BOOT_DIRECTORY_AT = 2,
    BOOT_DIRECTORY_MASK = 0x7F,
    FIRST_EXTENSION_AT = 2 * SECTOR_SIZE + 13, /* in the directory's track: that of BOOT/SYS */
};

static struct grid with_cylinders(unsigned cylinders)
{
    return (struct grid){.cylinders = cylinders,
                         .heads = 1,
                         .sectors = SECTORS,
                         .size = 1,
                         .interleave = 2,
                         .marked_cylinder = DIRECTORY_TRACK};
}

static bool has_directory(struct hr_span file, size_t track)
{
    return hr_span_equal(hr_span_at(file, track * TRACK_SIZE + FIRST_EXTENSION_AT, 3),
                         hr_span_of_text("SYS"));
}

static enum match jv1_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    size_t tracks = file.size / TRACK_SIZE;
    if (tracks < FEWEST_TRACKS || tracks > DISK_MAX_CYLINDERS)
        return MATCH_NONE;
    size_t directory = hr_u8_at(file, BOOT_DIRECTORY_AT) & BOOT_DIRECTORY_MASK;
    if (has_directory(file, directory) || has_directory(file, DIRECTORY_TRACK))
        return MATCH_LIKELY;
    if (file.size % TRACK_SIZE || tracks > MOST_TRACKS)
        return MATCH_NONE;
    if (hr_u16be_at(file, 0) == BOOT_CODE && directory < tracks)
        return MATCH_SIGN;
    return tracks == 35 || tracks == 40 || tracks == 80 ? MATCH_SIZE : MATCH_POSSIBLE;
}

static enum status jv1_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    (void)hints;
    if (file.size < TRACK_SIZE)
        return FAIL(error, STATUS_BAD_IMAGE, "it is shorter than one track");
    size_t sectors = file.size / SECTOR_SIZE;
    struct grid grid = with_cylinders((unsigned)((sectors + SECTORS - 1) / SECTORS));
    if (sectors < USUAL_TRACKS * SECTORS)
        decoding_cut_short(decoding, file.size, (size_t)USUAL_TRACKS * TRACK_SIZE,
                           (unsigned)(sectors / SECTORS), 0);
    grid_decode(&grid, file, decoding);
    return STATUS_OK;
}

static struct grid jv1_grid(const struct disk *disk)
{
    unsigned cylinders = disk->cylinders;
    while (cylinders && disk_track(disk, cylinders - 1, 0)->count == 0)
        cylinders--;
    return with_cylinders(cylinders);
}

const struct container jv1_container = {
    .name = "jv1",
    .description = "TRS-80 and Genie sector data, single density",
    .extension = "dsk",
    .extensions = "dsk jv1",
    .takes = "sectors of 256 bytes numbered 0 to 9",
    .system = HR_GENIE,
    .identify = jv1_identify,
    .decode = jv1_decode,
    .grid = jv1_grid,
    .fit = grid_fit,
    .encode = grid_encode,
    .patch = grid_patch,
};
