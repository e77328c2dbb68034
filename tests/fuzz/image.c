/* One container, named by FUZZ_VARIANT. Whatever it decodes must keep the promises of image.h. */
#include <assert.h>
#include <string.h>

#include "fuzz.h"
#include "samples.h"

enum {
    SEEDS = 6,
    SHORT_SEED = 5000,
};

static bool same_sectors(const struct disk *a, const struct disk *b)
{
    for (unsigned n = 0; n < DISK_MAX_TRACKS; n++)
        if (!track_equal(disk_track(a, n / 2, n % 2), disk_track(b, n / 2, n % 2)))
            return false;
    return true;
}

/* Decodes a file that was made from `disk`. The caller frees the result. */
static struct disk read_back(const struct hr_writer *file, const struct container *container,
                             const struct disk *disk)
{
    struct image_hints hints = {
        .container = container, .previous = disk, .previous_container = container};
    struct disk read = decoded(file, hints).disk;
    image_carry_over(&read, container, disk, HR_OTHER);
    return read;
}

static void check_write(const struct image *image, const struct image_target *target, size_t salt)
{
    static uint8_t data[128 << HR_MAX_SIZE_CODE];
    struct place place = {.cylinder = (uint8_t)(salt % image->disk.cylinders)};
    unsigned count = disk_track(&image->disk, place.cylinder, 0)->count;
    if (count == 0)
        return;
    place.position = (uint8_t)(salt / 8 % count);
    dice_fill(&(struct dice){salt}, data, (size_t)128 << disk_sector(&image->disk, place)->id.size);
    struct disk disk = disk_copy(&image->disk);
    disk_write(&disk, place, HR_MARK_KEEP, data);

    struct hr_writer file = buffer_new();
    struct error error;
    if (image_encode(&disk, target, &file, &error) == STATUS_OK) {
        struct disk read = read_back(&file, image->container, &disk);
        assert(sector_equal(disk_sector(&read, place), disk_sector(&disk, place)));
        disk_free(&read);
    }
    buffer_free(&file);
    disk_free(&disk);
}

static void check_shell(const struct image *image, struct hr_span input, size_t salt)
{
    struct hr_writer shell = buffer_new(), file = buffer_new();
    struct error error;
    image_put_shell(image, input, &shell);
    struct image_target target = {image->container, image->system, hr_written(&shell), false};
    assert_ok(image_encode(&image->disk, &target, &file, &error), &error);
    assert(hr_span_equal(hr_written(&file), input));
    check_write(image, &target, salt);
    buffer_free(&file);
    buffer_free(&shell);
}

/* A container that says it holds a disk must give it back. */
static void check_conversion(const struct disk *disk, const struct container *container)
{
    struct hr_writer file = buffer_new();
    struct error error;
    if (image_encode(disk, &(struct image_target){.container = container}, &file, &error) ==
        STATUS_OK) {
        struct disk read = read_back(&file, container, disk);
        assert(same_sectors(&read, disk));
        disk_free(&read);
    }
    buffer_free(&file);
}

static void fuzz_one(struct hr_span input)
{
    struct image image;
    struct error error;
    if (image_decode(input, &NO_HINTS, &image, &error) == STATUS_OK)
        disk_free(&image.disk);

    /* A raw file's first line may be its geometry. */
    struct image_hints hints = {.container = named(FUZZ_VARIANT)};
    char geometry[40];
    size_t head = input.size < sizeof geometry ? input.size : sizeof geometry;
    const uint8_t *newline = head ? memchr(input.data, '\n', head) : NULL;
    if (newline && strcmp(FUZZ_VARIANT, "raw") == 0) {
        size_t length = (size_t)(newline - input.data);
        memcpy(geometry, input.data, length);
        geometry[length] = '\0';
        hints.geometry = geometry;
        input = hr_span_of(newline + 1, input.size - length - 1);
    }
    if (image_decode(input, &hints, &image, &error) != STATUS_OK)
        return;
    assert(disk_size(&image.disk) <= DISK_MAX_SIZE);

    size_t salt = input.size + input.data[input.size - 1] * 31U, count = 1;
    while (container_at(count))
        count++;
    check_shell(&image, input, salt);
    check_conversion(&image.disk, container_at(salt % count));
    disk_free(&image.disk);
}

static void fuzz_seeds(struct seeds *seeds)
{
    struct dice dice = {1};
    for (unsigned i = 0; i < SEEDS; i++) {
        struct disk disk = sample_disk(FUZZ_VARIANT, &dice);
        struct hr_writer file = encoded(&disk, FUZZ_VARIANT);
        fuzz_add_seed(seeds, hr_written(&file));
        if (file.size > SHORT_SEED)
            fuzz_add_seed(seeds, hr_span_of(file.data, SHORT_SEED));
        buffer_free(&file);
        disk_free(&disk);
    }
    if (strcmp(FUZZ_VARIANT, "raw") == 0) {
        struct hr_writer file = buffer_new();
        hr_put_span(&file, hr_span_of_text("2x2x3x128,first=0,mfm\n"));
        hr_put_fill(&file, 0xE5, (size_t)2 * 2 * 3 * 128);
        fuzz_add_seed(seeds, hr_written(&file));
        buffer_free(&file);
    }
}
