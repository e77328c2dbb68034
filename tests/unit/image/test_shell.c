/* Databases hold shells. If a test of their format fails, mend the code and not the test. */
#include <string.h>
#include <zlib.h>

#include "samples.h"

enum {
    SLOT_SIZE = 17
};

static struct hr_writer shell_of(const struct hr_writer *file, struct image_hints hints)
{
    struct image image = decoded(file, hints);
    struct hr_writer shell = buffer_new();
    image_put_shell(&image, hr_written(file), &shell);
    disk_free(&image.disk);
    return shell;
}

static void put_bytes(struct hr_writer *writer, const char *hex)
{
    for (char *end; *hex; hex = end)
        hr_put_u8(writer, (uint8_t)strtoul(hex, &end, 16));
}

/* Junk, a sector of 41s, a sector of 42s with a wrong sum, and junk. */
static void put_vz(struct hr_writer *file, uint8_t first, const char *sum)
{
    put_bytes(file, "99 80 00 FE E7 18 C3 00 00 00 80 00 C3 18 E7 FE");
    hr_put_fill(file, first, 128);
    put_bytes(file, sum);
    put_bytes(file, "80 00 FE E7 18 C3 00 0B 0B 80 80 00 C3 18 E7 FE");
    hr_put_fill(file, 0x42, 128);
    put_bytes(file, "34 12 77");
}

static void keeps_its_format(void **state)
{
    (void)state;
    struct hr_writer file = buffer_new(), digested = buffer_new(), golden = buffer_new();
    put_vz(&file, 0x41, "80 20");
    put_bytes(&digested, "00 00  00 00 00 00 00 FB");
    hr_put_fill(&digested, 0x41, 128);
    put_bytes(&digested, "00 00  00 00 0B 00 04 FB");
    hr_put_fill(&digested, 0x42, 128);

    put_bytes(&golden, "01  02 76 7A");
    hr_put_u32(&golden, (uint32_t)crc32_z(0, digested.data, digested.size));
    put_bytes(&golden, "25 01 00 00");
    put_vz(&golden, 0, "00 00");
    put_bytes(&golden, "00 00  00 00 00 00 00 FB  10 00 00 00  00 00 00 00  00");
    put_bytes(&golden, "00 00  00 00 0B 00 04 FB  92 00 00 00  00 00 00 00  01");
    hr_put_fill(&golden, 0x42, 128);

    struct hr_writer shell = shell_of(&file, NO_HINTS), again = buffer_new();
    assert_same_file(&shell, &golden);
    struct image image = decoded(&file, NO_HINTS);
    struct image_target target = {named("vz"), HR_LASER, hr_written(&golden), false};
    struct error error;
    assert_ok(image_encode(&image.disk, &target, &again, &error), &error);
    assert_same_file(&again, &file);

    disk_free(&image.disk);
    struct hr_writer *all[] = {&file, &digested, &golden, &shell, &again};
    for (size_t i = 0; i < HR_COUNT(all); i++)
        buffer_free(all[i]);
}

static void keeps_the_meaning_of_each_slot(void **state)
{
    (void)state;
    /* The first data mark of a fresh FM track is its byte 47, and 46 in pc99. */
    static const struct {
        const char *name;
        uint32_t at, how;
    } cases[] = {
        {"jv3", 8704, 0}, {"dmk", 47 * 2, 2}, {"hfe", 47 * 32, 32}, {"pc99", 46, 1}, {"v9t9", 0, 0},
    };
    struct disk disk = plain_disk((struct format){40, 1, 9, 0, 1, 0}, 1);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct hr_writer file = encoded(&disk, cases[i].name);
        struct hr_writer shell =
            shell_of(&file, (struct image_hints){.container = named(cases[i].name)});
        size_t slots = 2 + strlen(cases[i].name) + 8 + file.size;
        assert_int_equal(shell.size, slots + (size_t)360 * SLOT_SIZE);
        assert_int_equal(hr_u32_at(hr_written(&shell), slots + 8), cases[i].at);
        assert_int_equal(hr_u32_at(hr_written(&shell), slots + 12), cases[i].how);
        buffer_free(&shell);
        buffer_free(&file);
    }
    disk_free(&disk);
}

static void holds_no_sector_data(void **state)
{
    (void)state;
    struct disk disk = plain_disk((struct format){40, 1, 9, 0, 1, 0}, 1);
    static const char *const names[] = {"jv3", "dmk", "hfe", "pc99", "v9t9", "imd"};
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        struct hr_writer file = encoded(&disk, names[i]);
        struct hr_writer shell =
            shell_of(&file, (struct image_hints){.container = named(names[i])});
        uLongf size = 92160 / 4;
        uint8_t *deflated = xcalloc(size, 1);
        assert_int_equal(compress(deflated, &size, shell.data, shell.size), Z_OK);
        free(deflated);
        buffer_free(&shell);
        buffer_free(&file);
    }
    disk_free(&disk);
}

/* Puts `after` into the shell of `before` with junk at its end. True if the junk is still there. */
static bool fits(const char *name, const struct disk *before, const struct disk *after)
{
    struct hr_writer file = encoded(before, name);
    hr_put_span(&file, hr_span_of_text("JUNK"));
    struct image image = decoded(&file, (struct image_hints){.container = named(name)});
    struct hr_writer again = refilled(&image, &file, after);
    struct image read =
        decoded(&again, (struct image_hints){.container = named(name), .previous = after});
    image_carry_over(&read.disk, read.container, after, HR_OTHER);
    assert_true(disk_equal(&read.disk, after));
    bool kept = memcmp(again.data + again.size - 4, "JUNK", 4) == 0;
    disk_free(&read.disk);
    disk_free(&image.disk);
    buffer_free(&again);
    buffer_free(&file);
    return kept;
}

static void takes_any_write_but_not_a_new_format(void **state)
{
    (void)state;
    static const char *const names[] = {"vz", "dmk", "hfe", "imd"};
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        bool laser = i == 0;
        struct format format = laser ? laser_format : (struct format){2, 1, 16, 0, 0, 0};
        struct disk before = plain_disk(format, 1), after = plain_disk(format, 2);
        set_id(&before, 1, 3, HR_NO_DATA, HR_MARK_DATA);
        set_id(&before, 1, 4, HR_BAD_DATA, HR_MARK_DATA);
        set_id(&after, 1, 5, HR_BAD_DATA, laser ? HR_MARK_DATA : HR_MARK_DELETED);
        assert_true(fits(names[i], &before, &after));

        struct disk other = plain_disk((struct format){2, 1, 16, 1, 0, 0}, 3);
        disk_format(&after, 1, 0, disk_track(&other, 1, 0)->sectors, 16);
        assert_false(fits(names[i], &before, &after));
        disk_free(&other);
        disk_free(&after);
        disk_free(&before);
    }
}

static void never_hides_a_mark_that_it_cannot_keep(void **state)
{
    (void)state;
    struct disk disk = plain_disk(dai_format, 1);
    static const char *const names[] = {"raw", "imd"};
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        struct hr_writer file = encoded(&disk, names[i]), shell = shell_of(&file, NO_HINTS);
        struct disk marked = disk_copy(&disk);
        set_id(&marked, 1, 1, 0, HR_MARK_FA);
        struct image_target target = {named(names[i]), HR_DAI, hr_written(&shell), false};
        struct error error;
        size_t size = file.size;
        assert_status(STATUS_LOSSY, image_encode(&marked, &target, &file, &error), &error);
        assert_int_equal(file.size, size);
        disk_free(&marked);
        buffer_free(&shell);
        buffer_free(&file);
    }
    disk_free(&disk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_its_format),
        cmocka_unit_test(keeps_the_meaning_of_each_slot),
        cmocka_unit_test(holds_no_sector_data),
        cmocka_unit_test(takes_any_write_but_not_a_new_format),
        cmocka_unit_test(never_hides_a_mark_that_it_cannot_keep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
