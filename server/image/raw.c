/* raw: bare sector data in cylinder, head and sector-number order. The file has no geometry. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "grid.h"
#include "laser.h"
#include "system.h"

enum {
    LASER_SIZE = HR_LASER_TRACKS * HR_LASER_SECTORS * HR_LASER_DATA_SIZE,
    LASER_INTERLEAVE = 3,
    LASER_SEPARATOR_AT = 1, /* the colon in the first directory entry */
    MAX_FM_BYTES = 3328,    /* of data on a track: 26 sectors of 128 bytes, on an 8-inch disk */

    /* The boot sector of a FAT disk. */
    FAT_SECTOR_SIZE_AT = 11,
    FAT_TOTAL_AT = 19,
    FAT_SECTORS_AT = 24,
    FAT_HEADS_AT = 26,
    FAT_SIZE_CODE = 2,
};

#define LASER_GRID                                                            \
    {                                                                         \
        .cylinders = HR_LASER_TRACKS, .heads = 1, .sectors = HR_LASER_SECTORS \
    }

static const struct known {
    size_t size;
    enum hr_system system;
    enum match match;
    struct grid grid;
} known_sizes[] = {
    {LASER_SIZE, HR_LASER, MATCH_SIZE, LASER_GRID},
    {2 * (size_t)LASER_SIZE, HR_LASER, MATCH_POSSIBLE, LASER_GRID}, /* MAME leaves half unused */
    {80640, HR_DAI, MATCH_SIZE, {.cylinders = 35, .heads = 1, .sectors = 18, .first = 1}},
    {92160, HR_DAI, MATCH_POSSIBLE, {.cylinders = 40, .heads = 1, .sectors = 18, .first = 1}},
};

/* Shapes that a size alone does not give, but which are worth a question and not a refusal. */
static const struct {
    size_t size;
    enum hr_system system;
    const char *geometry;
} shapes[] = {
    {80640, HR_GENIE, "35x1x18x128,first=1"}, /* CP/M */
    {184320, HR_GENIE, "80x1x18x128,first=1"}, {143360, HR_OTHER, "35x1x16x256"},
    {161280, HR_OTHER, "35x1x18x256"},         {184320, HR_OTHER, "40x1x9x512"},
    {256256, HR_OTHER, "77x1x26x128"},         {327680, HR_OTHER, "40x2x8x512"},
    {368640, HR_OTHER, "40x2x9x512"},          {409600, HR_OTHER, "40x2x10x512"},
    {655360, HR_OTHER, "80x2x16x256"},         {737280, HR_OTHER, "80x2x9x512"},
    {819200, HR_OTHER, "80x2x5x1024"},         {819200, HR_OTHER, "80x2x10x512"},
    {901120, HR_OTHER, "80x2x11x512"},         {1228800, HR_OTHER, "80x2x15x512"},
    {1474560, HR_OTHER, "80x2x18x512"},
};

static const struct known *known_size(size_t size)
{
    for (size_t i = 0; i < HR_COUNT(known_sizes); i++)
        if (known_sizes[i].size == size)
            return &known_sizes[i];
    return NULL;
}

enum hr_system raw_system(size_t size)
{
    const struct known *known = known_size(size);
    return known ? known->system : HR_OTHER;
}

bool raw_choice(size_t size, size_t index, struct image_choice *choice)
{
    *choice = (struct image_choice){&raw_container, raw_system(size), NULL};
    if (known_size(size) && index-- == 0)
        return true;
    for (size_t i = 0; i < HR_COUNT(shapes); i++) {
        if (shapes[i].size == size && index-- == 0) {
            choice->system = shapes[i].system;
            choice->geometry = shapes[i].geometry;
            return true;
        }
    }
    return false;
}

static bool same_shape(const struct grid *a, const struct grid *b)
{
    return a->cylinders == b->cylinders && a->heads == b->heads && a->sectors == b->sectors &&
           a->size == b->size;
}

/* The row for a file of this size and shape. */
static const struct known *known_grid(const struct grid *grid, size_t size)
{
    const struct known *known = known_size(size);
    return known && same_shape(grid, &known->grid) ? known : NULL;
}

static bool fills(const struct grid *grid, size_t size)
{
    return grid_file_size(grid) == size || known_grid(grid, size);
}

static bool previous_grid(struct hr_span file, const struct image_hints *hints, struct grid *grid)
{
    if (!hints->previous)
        return false;
    *grid = grid_of(hints->previous);
    return fills(grid, file.size);
}

static bool fat_grid(struct hr_span file, struct grid *grid)
{
    *grid = (struct grid){.heads = hr_u16_at(file, FAT_HEADS_AT),
                          .sectors = hr_u16_at(file, FAT_SECTORS_AT),
                          .first = 1,
                          .size = FAT_SIZE_CODE,
                          .double_density = true};
    if (hr_u16_at(file, FAT_SECTOR_SIZE_AT) != 128 << FAT_SIZE_CODE || grid->heads == 0 ||
        grid->heads > DISK_MAX_HEADS || grid->sectors == 0 || grid->sectors > TRACK_MAX_SECTORS)
        return false;
    grid->cylinders = hr_u16_at(file, FAT_TOTAL_AT) / (grid->heads * grid->sectors);
    return grid_file_size(grid) == file.size;
}

static enum match raw_identify(struct hr_span file, const struct image_hints *hints)
{
    struct grid grid;
    if (fat_grid(file, &grid))
        return MATCH_LIKELY;
    if (previous_grid(file, hints, &grid))
        return MATCH_SIZE;
    const struct known *known = known_size(file.size);
    if (known && hints->has_system)
        return hints->system == known->system ? MATCH_SIZE : MATCH_POSSIBLE;
    if (known && known->system == HR_LASER && hr_u8_at(file, LASER_SEPARATOR_AT) == ':')
        return MATCH_SIZE;
    if (known)
        return known->match;
    struct image_choice choice;
    return raw_choice(file.size, 0, &choice) ? MATCH_POSSIBLE : MATCH_NONE;
}

/* --geometry */

static void skip_spaces(const char **text)
{
    *text += strspn(*text, " \t\r\n");
}

/* Takes `word`, whatever its case, if the text starts with it. */
static bool take(const char **text, const char *word)
{
    skip_spaces(text);
    bool found = strncasecmp(*text, word, strlen(word)) == 0;
    if (found)
        *text += strlen(word);
    return found;
}

static bool take_times(const char **text)
{
    return take(text, "x") || take(text, "*") || take(text, "\u00D7");
}

static bool take_number(const char **text, unsigned least, unsigned most, unsigned *number)
{
    skip_spaces(text);
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    unsigned long value = strtoul(*text, &end, 10);
    *text = end;
    *number = (unsigned)value;
    return value >= least && value <= most;
}

static bool take_shape(const char **text, struct grid *grid)
{
    unsigned bytes;
    if (!take_number(text, 1, DISK_MAX_CYLINDERS, &grid->cylinders) || !take_times(text) ||
        !take_number(text, 1, DISK_MAX_HEADS, &grid->heads) || !take_times(text) ||
        !take_number(text, 1, TRACK_MAX_SECTORS, &grid->sectors) || !take_times(text) ||
        !take_number(text, 1, 128 << HR_MAX_SIZE_CODE, &bytes))
        return false;
    while (128U << grid->size < bytes)
        grid->size++;
    grid->double_density = grid->sectors * bytes > MAX_FM_BYTES;
    return 128U << grid->size == bytes;
}

static bool parse_geometry(const struct image_hints *hints, size_t size, struct grid *grid)
{
    const char *text = hints->geometry;
    *grid = (struct grid){0};
    if (!take_shape(&text, grid))
        return false;
    const struct known *known = known_grid(grid, size);
    enum hr_system system = hints->has_system ? hints->system : known ? known->system : HR_OTHER;
    grid->first = system_has(system, HR_COUNTS_FROM_1);

    while (take(&text, ",")) {
        if (take(&text, "fm"))
            grid->double_density = false;
        else if (take(&text, "mfm"))
            grid->double_density = true;
        else if (!take(&text, "first=") ||
                 !take_number(&text, 0, UINT8_MAX + 1 - grid->sectors, &grid->first))
            return false;
    }
    return *text == '\0';
}

static enum status find_grid(struct hr_span file, const struct image_hints *hints,
                             struct grid *grid, struct error *error)
{
    if (hints->geometry) {
        if (!parse_geometry(hints, file.size, grid))
            return FAIL(error, STATUS_BAD_REQUEST,
                        "\"%.40s\" is no geometry; give " GRID_SYNTAX ", such as 40x2x9x512, "
                        "perhaps followed by ,first=N and ,fm or ,mfm",
                        hints->geometry);
        if (!fills(grid, file.size))
            return FAIL(error, STATUS_BAD_IMAGE,
                        "that geometry has %zu bytes, and the file has %zu", grid_file_size(grid),
                        file.size);
        return STATUS_OK;
    }
    if (previous_grid(file, hints, grid) || fat_grid(file, grid))
        return STATUS_OK;
    const struct known *known = known_size(file.size);
    if (!known || (hints->has_system && hints->system != known->system))
        return FAIL(error, STATUS_AMBIGUOUS,
                    "%zu bytes could have many shapes; give --geometry " GRID_SYNTAX, file.size);
    *grid = known->grid;
    return STATUS_OK;
}

static enum status raw_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    struct grid grid;
    enum status status = find_grid(file, hints, &grid, error);
    if (status != STATUS_OK)
        return status;
    const struct known *known = known_grid(&grid, file.size);
    if (known && grid.first == known->grid.first && !grid.double_density)
        decoding->system = known->system;
    if (decoding->system == HR_LASER)
        grid.interleave = LASER_INTERLEAVE;
    grid_decode(&grid, file, decoding);
    return STATUS_OK;
}

const struct container raw_container = {
    .name = "raw",
    .description = "bare sector data, for any system",
    .extension = "img",
    .extensions = "img raw bin",
    .other_extension = {HR_LASER, "bin"}, /* for MAME */
    .takes = "readable sectors",
    .identify = raw_identify,
    .decode = raw_decode,
    .grid = grid_of,
    .fit = grid_fit,
    .encode = grid_encode,
    .patch = grid_patch,
};
