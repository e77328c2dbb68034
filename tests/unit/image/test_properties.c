/* What every container must do with any disk that it holds. Each test runs once a container. */
#include <stdio.h>
#include <string.h>

#include "samples.h"

enum {
    ROUNDS = 8
};

static bool is_one_of(const char *name, const char *list)
{
    char word[16];
    snprintf(word, sizeof word, " %s ", name);
    return strstr(list, word) != NULL;
}

static void assert_same_in_any_order(const struct disk *a, const struct disk *b)
{
    assert_int_equal(a->cylinders, b->cylinders);
    assert_int_equal(a->heads, b->heads);
    assert_int_equal(disk_size(a), disk_size(b));
    for (unsigned n = 0; n < a->cylinders * a->heads; n++) {
        const struct track *track = disk_track(a, n / a->heads, n % a->heads);
        for (unsigned i = 0; i < track->count; i++) {
            const struct hr_sector *twin =
                disk_find(b, n / a->heads, n % a->heads, track->sectors[i].id.r, NULL);
            assert_true(twin && sector_equal(twin, &track->sectors[i]));
        }
    }
}

static void decodes_what_it_encoded(void **state)
{
    const char *name = *state;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        struct disk disk = sample_disk(name, &(struct dice){seed});
        struct hr_writer file = encoded(&disk, name);
        struct image image = decoded(&file, NO_HINTS);
        assert_string_equal(container_name(image.container), name);
        assert_false(image.write_protected);
        if (is_one_of(name, " jv1 v9t9 raw ")) {
            assert_same_in_any_order(&disk, &image.disk);
            image_carry_over(&image.disk, image.container, &disk, image.system);
        }
        assert_true(disk_equal(&disk, &image.disk));
        disk_free(&image.disk);
        buffer_free(&file);
        disk_free(&disk);
    }
}

/* A file with junk at its end where it can have that, and with bytes spoiled all over. */
static struct hr_writer weathered_file(const char *name, struct dice *dice)
{
    struct disk disk = sample_disk(name, dice);
    struct hr_writer file = encoded(&disk, name);
    disk_free(&disk);
    const size_t header = is_one_of(name, " jv3 ") ? 8704 : 1024;
    for (unsigned i = 0; !is_one_of(name, " imd mfi ") && i < 40; i++)
        file.data[header + dice_roll(dice, (unsigned)(file.size - header))] ^= 0x14;
    if (!is_one_of(name, " raw pc99 "))
        hr_put_span(&file, hr_span_of_text("\x1A\x1A junk"));
    return file;
}

static void gives_back_the_very_file(void **state)
{
    const char *name = *state;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        struct hr_writer file = weathered_file(name, &(struct dice){seed});
        struct image image = decoded(&file, (struct image_hints){.container = named(name)});
        struct hr_writer again = refilled(&image, &file, &image.disk);
        assert_same_file(&again, &file);
        buffer_free(&again);
        disk_free(&image.disk);
        buffer_free(&file);
    }
}

/* How far apart the first and last differences are. A shift of all that follows is none. */
static size_t changed_extent(const struct hr_writer *a, const struct hr_writer *b)
{
    size_t shorter = a->size < b->size ? a->size : b->size, head = 0, tail = 0;
    while (head < shorter && a->data[head] == b->data[head])
        head++;
    while (head + tail < shorter && a->data[a->size - 1 - tail] == b->data[b->size - 1 - tail])
        tail++;
    return b->size - head - tail;
}

/* The most of a file that a sector's data and checksum can take. */
static size_t field_extent(const char *name, struct hr_id id)
{
    size_t size = hr_data_size(id), copies = id.flags & HR_DOUBLE_DENSITY ? 1 : 2;
    if (is_one_of(name, " dmk "))
        return (size + 2) * copies;
    if (is_one_of(name, " hfe ")) /* two cells a bit, between the other side's half blocks */
        return (size + 2) * copies * 4 + 256 + 2;
    return size + (is_one_of(name, " vz ") ? 2 : is_one_of(name, " imd "));
}

static void assert_one_track_differs(const struct hr_writer *a, const struct hr_writer *b,
                                     unsigned cylinders, unsigned changed)
{
    for (unsigned cylinder = 0; cylinder < cylinders; cylinder++) {
        struct hr_span tracks[2];
        for (unsigned i = 0; i < 2; i++) {
            struct hr_span file = hr_written(i ? a : b);
            size_t entry = 32 + (size_t)16 * cylinder;
            tracks[i] = hr_span_at(file, hr_u32_at(file, entry), hr_u32_at(file, entry + 4));
        }
        assert_int_equal(hr_span_equal(tracks[0], tracks[1]), cylinder != changed);
    }
}

static void changes_only_the_sector_written(void **state)
{
    const char *name = *state;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        struct dice dice = {seed + 100};
        struct hr_writer file = weathered_file(name, &dice);
        struct image image = decoded(&file, (struct image_hints){.container = named(name)});
        struct disk disk = disk_copy(&image.disk);
        struct place place = write_somewhere(&disk, &dice);
        struct hr_id was = disk_sector(&image.disk, place)->id;

        struct hr_writer after = refilled(&image, &file, &disk);
        if (is_one_of(name, " mfi "))
            assert_one_track_differs(&file, &after, disk.cylinders, place.cylinder);
        else if (is_one_of(name, " jv3 ") && was.flags & HR_BAD_DATA) /* its flag is far away */
            assert_int_equal(after.size, file.size);
        else
            assert_in_range(changed_extent(&file, &after), 1, field_extent(name, was));

        struct image read =
            decoded(&after, (struct image_hints){.container = image.container, .previous = &disk});
        assert_true(disk_equal(&read.disk, &disk));
        disk_free(&read.disk);
        buffer_free(&after);
        disk_free(&disk);
        disk_free(&image.disk);
        buffer_free(&file);
    }
}

/* By way of every other container, with force. */
static void carries_over_what_others_lose(void **state)
{
    const char *name = *state;
    struct dice dice = {7};
    struct disk disk = sample_disk(name, &dice);
    const struct container *other;
    for (size_t i = 0; (other = container_at(i)); i++) {
        struct hr_writer file = buffer_new();
        struct error error;
        struct image_target target = {.container = other, .force = true};
        enum status status = image_encode(&disk, &target, &file, &error);
        if (status == STATUS_UNSUPPORTED)
            continue;
        assert_ok(status, &error);
        struct image image =
            decoded(&file, (struct image_hints){.container = other, .previous = &disk});
        image_carry_over(&image.disk, other, &disk, HR_OTHER);
        if (!disk_equal(&image.disk, &disk))
            fail_msg("%s by way of %s", name, container_name(other));
        disk_free(&image.disk);
        buffer_free(&file);
    }
    disk_free(&disk);
}

/* A shell that is spoiled may be no use, but it never spoils the sectors. */
static void survives_a_shell_that_is_cut_short(void **state)
{
    const char *name = *state;
    struct dice dice = {9};
    struct disk disk = sample_disk(name, &dice);
    struct hr_writer file = encoded(&disk, name), shell = buffer_new();
    struct image image = decoded(&file, NO_HINTS);
    image_put_shell(&image, hr_written(&file), &shell);
    const size_t sizes[] = {1, 10, shell.size / 2, shell.size - 1, shell.size - 17};
    for (size_t i = 0; i < HR_COUNT(sizes); i++) {
        struct hr_writer again = buffer_new();
        struct error error;
        struct image_target target = {image.container, HR_OTHER, {shell.data, sizes[i]}, false};
        assert_ok(image_encode(&image.disk, &target, &again, &error), &error);
        assert_same_file(&again, &file);
        buffer_free(&again);
    }
    buffer_free(&shell);
    buffer_free(&file);
    disk_free(&image.disk);
    disk_free(&disk);
}

int main(void)
{
    int failures = 0;
    for (size_t i = 0; container_at(i); i++) {
        void *name = (void *)container_name(container_at(i));
        const struct CMUnitTest tests[] = {
            cmocka_unit_test_prestate(decodes_what_it_encoded, name),
            cmocka_unit_test_prestate(gives_back_the_very_file, name),
            cmocka_unit_test_prestate(changes_only_the_sector_written, name),
            cmocka_unit_test_prestate(carries_over_what_others_lose, name),
            cmocka_unit_test_prestate(survives_a_shell_that_is_cut_short, name),
        };
        print_message("%s\n", (const char *)name);
        failures += cmocka_run_group_tests_name(name, tests, NULL, NULL);
    }
    return failures != 0;
}
