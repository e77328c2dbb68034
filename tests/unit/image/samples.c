#include "samples.h"

#include <string.h>

enum {
    LARGEST = 1024,
    MOST_SECTORS = 64,
};

const struct format laser_format = {.cylinders = 40, .heads = 1, .sectors = 16};
const struct format dai_format = {.cylinders = 35, .heads = 1, .sectors = 18, .first = 1};
const struct format trs80_format = {.cylinders = 35, .heads = 1, .sectors = 10, .size = 1};
const struct format ti_format = {.cylinders = 40, .heads = 2, .sectors = 9, .size = 1};

/* What a container is expected to keep. */
enum oddity {
    ORDER = 1 << 0, /* and sectors that are missing or there twice */
    BAD_DATA = 1 << 1,
    NO_DATA = 1 << 2,
    BAD_ID = 1 << 3,
    DELETED = 1 << 4,
    ALL_MARKS = 1 << 5,
    WRONG_CYLINDER = 1 << 6,
    WRONG_HEAD = 1 << 7,
    MIXED = 1 << 8, /* densities and sizes on one track */
    FAULTS = ORDER | BAD_DATA | NO_DATA | BAD_ID | WRONG_CYLINDER,
    EVERYTHING = FAULTS | DELETED | ALL_MARKS | WRONG_HEAD | MIXED,
};

/* Now and then one byte throughout, or with what looks like the start of a sector in it. */
static void fill(struct dice *dice, uint8_t *data, size_t size)
{
    static const uint8_t lookalikes[] = {
        0x80, 0x00, 0xFE, 0xE7, 0x18, 0xC3, 1,    2,    3,    0x80, 0x00, 0xC3, 0x18, 0xE7,
        0xFE, 0x00, 0xFE, 0x00, 0xFB, 0xA1, 0xA1, 0xA1, 0xFE, 0xAA, 0xAA, 0xF5, 0x7E,
    };
    dice_fill(dice, data, size);
    unsigned roll = dice_roll(dice, 8);
    if (roll == 0)
        memset(data, data[0], size);
    if (roll == 1)
        memcpy(data + 32 + dice_roll(dice, 64), lookalikes, sizeof lookalikes);
}

static bool strikes(struct dice *dice, unsigned oddities, enum oddity oddity)
{
    return oddities & oddity && dice_roll(dice, 10) == 0;
}

static void spoil(struct hr_id *id, unsigned oddities, struct dice *dice)
{
    if (strikes(dice, oddities, MIXED) && id->size) {
        id->flags ^= HR_DOUBLE_DENSITY;
        id->size--;
    }
    id->r = strikes(dice, oddities, ORDER) ? (uint8_t)dice_roll(dice, 20) : id->r;
    id->c = strikes(dice, oddities, WRONG_CYLINDER) ? (uint8_t)dice_roll(dice, 256) : id->c;
    id->h = strikes(dice, oddities, WRONG_HEAD) ? (uint8_t)dice_roll(dice, 256) : id->h;
    id->flags |= strikes(dice, oddities, BAD_DATA) ? HR_BAD_DATA : 0;
    id->flags |= strikes(dice, oddities, NO_DATA) ? HR_NO_DATA : 0;
    id->flags |= strikes(dice, oddities, BAD_ID) ? HR_BAD_ID : 0;
    if (strikes(dice, oddities, DELETED))
        id->mark = HR_MARK_DELETED;
    if (strikes(dice, oddities, ALL_MARKS) &&
        (oddities & BAD_ID || !(id->flags & HR_DOUBLE_DENSITY)))
        id->mark = dice_roll(dice, 2) ? HR_MARK_FA : HR_MARK_F9;
}

static struct disk odd_disk(struct format format, unsigned oddities, struct dice *dice)
{
    static uint8_t data[MOST_SECTORS][LARGEST];
    struct disk disk = {0};
    for (unsigned n = 0; n < format.cylinders * format.heads; n++) {
        uint8_t cylinder = (uint8_t)(n / format.heads), head = (uint8_t)(n % format.heads);
        unsigned count = format.sectors - strikes(dice, oddities, ORDER);
        struct hr_sector sectors[MOST_SECTORS];
        for (unsigned i = 0; i < count; i++) {
            struct hr_id id = {cylinder,    head,         (uint8_t)(format.first + i),
                               format.size, format.flags, HR_MARK_DATA};
            spoil(&id, oddities, dice);
            fill(dice, data[i], (size_t)128 << id.size);
            unsigned other = oddities & ORDER ? dice_roll(dice, i + 1) : i;
            if (other != i)
                sectors[i] = sectors[other];
            sectors[other] = (struct hr_sector){id, data[i]};
        }
        disk_format(&disk, cylinder, head, sectors, count);
    }
    return disk;
}

struct disk plain_disk(struct format format, uint64_t seed)
{
    return odd_disk(format, 0, &(struct dice){seed});
}

static struct format any_format(struct dice *dice)
{
    static const struct format formats[] = {
        {.sectors = 18, .first = 1},
        {.sectors = 10, .size = 1},
        {.sectors = 18, .size = 1, .flags = HR_DOUBLE_DENSITY},
        {.sectors = 5, .first = 1, .size = 3, .flags = HR_DOUBLE_DENSITY},
        {.sectors = 26, .first = 1},
        {.sectors = 18, .first = 1, .size = 2, .flags = HR_DOUBLE_DENSITY},
    };
    struct format format = formats[dice_roll(dice, HR_COUNT(formats))];
    format.cylinders = 1 + dice_roll(dice, 3);
    format.heads = 1 + dice_roll(dice, 2);
    return format;
}

static struct disk ti_disk(unsigned cylinders, unsigned oddities, struct dice *dice)
{
    bool mfm = dice_roll(dice, 2);
    struct format format = {.cylinders = cylinders,
                            .heads = 1 + dice_roll(dice, 2),
                            .sectors = mfm ? 18 : 9,
                            .size = 1,
                            .flags = mfm ? HR_DOUBLE_DENSITY : 0};
    struct disk disk = odd_disk(format, oddities, dice);
    if (!oddities)
        write_ti_volume(&disk, format.cylinders, format.heads, format.sectors);
    return disk;
}

struct disk sample_disk(const char *container, struct dice *dice)
{
    if (strcmp(container, "vz") == 0)
        return odd_disk(laser_format, FAULTS, dice);
    if (strcmp(container, "mfi") == 0)
        return odd_disk((struct format){.cylinders = 2, .heads = 1, .sectors = 16}, FAULTS, dice);
    if (strcmp(container, "v9t9") == 0)
        return ti_disk(5 + dice_roll(dice, 4), 0, dice);
    if (strcmp(container, "pc99") == 0)
        return ti_disk(40, ORDER | DELETED | WRONG_CYLINDER | WRONG_HEAD, dice);
    if (strcmp(container, "jv1") == 0) {
        struct disk disk = odd_disk(trs80_format, 0, dice);
        for (unsigned r = 0; r < trs80_format.sectors; r++)
            set_id(&disk, 17, r, 0, HR_MARK_FA);
        return disk;
    }
    if (strcmp(container, "raw") == 0)
        return odd_disk(dice_roll(dice, 2) ? laser_format : dai_format, 0, dice);
    if (strcmp(container, "jv3") == 0)
        return odd_disk(any_format(dice), ORDER | BAD_DATA | DELETED | ALL_MARKS | MIXED, dice);
    if (strcmp(container, "imd") == 0)
        return odd_disk(any_format(dice), (FAULTS & ~BAD_ID) | DELETED | WRONG_HEAD, dice);
    return odd_disk(any_format(dice), EVERYTHING, dice);
}

void write_ti_volume(struct disk *disk, unsigned cylinders, unsigned heads, unsigned sectors)
{
    uint8_t data[256] = {0};
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    hr_put_span(&writer, hr_span_of_text("VOLUME    "));
    hr_put_u16be(&writer, (uint16_t)(cylinders * heads * sectors));
    hr_put_u8(&writer, (uint8_t)sectors);
    hr_put_span(&writer, hr_span_of_text("DSK "));
    hr_put_u8(&writer, (uint8_t)cylinders);
    hr_put_u8(&writer, (uint8_t)heads);
    struct place place;
    assert_non_null(disk_find(disk, 0, 0, 0, &place));
    disk_write(disk, place, HR_MARK_KEEP, data);
}

void set_id(struct disk *disk, unsigned cylinder, unsigned r, uint8_t flags, uint8_t mark)
{
    struct place place;
    assert_non_null(disk_find(disk, cylinder, 0, r, &place));
    struct hr_sector sector = *disk_sector(disk, place);
    sector.id.flags |= flags;
    sector.id.mark = mark;
    disk_replace(disk, place, &sector);
}

struct place write_somewhere(struct disk *disk, struct dice *dice)
{
    for (;;) {
        struct place place;
        place.cylinder = (uint8_t)dice_roll(dice, disk->cylinders);
        place.head = (uint8_t)dice_roll(dice, disk->heads);
        place.position = (uint8_t)dice_roll(dice, MOST_SECTORS);
        if (place.position >= disk_track(disk, place.cylinder, place.head)->count ||
            disk_sector(disk, place)->id.flags & (HR_BAD_ID | HR_NO_DATA))
            continue;
        uint8_t data[LARGEST];
        dice_fill(dice, data, sizeof data);
        disk_write(disk, place, HR_MARK_KEEP, data);
        return place;
    }
}

const struct container *named(const char *name)
{
    const struct container *container = NULL;
    struct error error;
    assert_ok(container_find(name, &container, &error), &error);
    return container;
}

static struct hr_writer encoded_for(const struct disk *disk, struct image_target target)
{
    struct hr_writer file = buffer_new();
    struct error error;
    assert_ok(image_encode(disk, &target, &file, &error), &error);
    return file;
}

struct hr_writer encoded(const struct disk *disk, const char *container)
{
    return encoded_for(disk, (struct image_target){.container = named(container)});
}

struct image decoded(const struct hr_writer *file, struct image_hints hints)
{
    struct image image;
    struct error error;
    assert_ok(image_decode(hr_written(file), &hints, &image, &error), &error);
    return image;
}

void assert_refused(const struct hr_writer *file, struct image_hints hints, enum status status,
                    const char *words)
{
    struct image image;
    struct error error;
    assert_status(status, image_decode(hr_written(file), &hints, &image, &error), &error);
    assert_contains(error.message, words);
}

struct hr_writer filled_shell(const struct image *image, const struct hr_writer *shell,
                              const struct disk *disk)
{
    return encoded_for(
        disk, (struct image_target){image->container, image->system, hr_written(shell), false});
}

struct hr_writer refilled(const struct image *image, const struct hr_writer *file,
                          const struct disk *disk)
{
    struct hr_writer shell = buffer_new();
    image_put_shell(image, hr_written(file), &shell);
    struct hr_writer result = filled_shell(image, &shell, disk);
    buffer_free(&shell);
    return result;
}
