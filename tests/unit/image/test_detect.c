/* Telling containers apart, and what the user is told when the bytes do not settle it. */
#include <string.h>

#include "samples.h"
#include "text.h"

static struct hr_writer filled(size_t size, uint8_t byte)
{
    struct hr_writer file = buffer_new();
    hr_put_fill(&file, byte, size);
    return file;
}

static struct image_hints of_system(enum hr_system system)
{
    return (struct image_hints){.has_system = true, .system = system};
}

/* `expected` is "container system CYLINDERSxHEADSxSECTORS". */
static void assert_taken_for(const struct hr_writer *file, struct image_hints hints,
                             const char *expected)
{
    struct image image = decoded(file, hints);
    char got[64];
    text_format(got, sizeof got, "%s %s %ux%ux%u", container_name(image.container),
                hr_system_name(image.system), image.disk.cylinders, image.disk.heads,
                disk_track(&image.disk, 0, 0)->count);
    assert_string_equal(got, expected);
    disk_free(&image.disk);
}

static void finds_containers_by_name(void **state)
{
    (void)state;
    const struct container *container;
    struct error error;
    assert_string_equal(container_name(named("DmK")), "dmk");
    assert_status(STATUS_BAD_REQUEST, container_find("td0", &container, &error), &error);
    assert_contains(error.message, "vz, jv1, jv3, dmk, v9t9, pc99, imd, hfe, mfi, raw");
}

static void goes_by_size_where_only_one_system_has_it(void **state)
{
    (void)state;
    static const struct {
        size_t size;
        const char *expected;
    } cases[] = {
        {81920, "raw laser 40x1x16"},  {80640, "raw dai 35x1x18"}, {89600, "jv1 genie 35x1x10"},
        {204800, "jv1 genie 80x1x10"}, {99200, "vz laser 40x1x0"}, {98560, "vz laser 40x1x0"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct hr_writer file = filled(cases[i].size, 0);
        assert_taken_for(&file, NO_HINTS, cases[i].expected);
        buffer_free(&file);
    }
}

static void asks_for_the_system_of_92160_bytes(void **state)
{
    (void)state;
    struct hr_writer file = filled(92160, 0xE5);
    assert_refused(&file, NO_HINTS, STATUS_AMBIGUOUS, "v9t9 (--system ti99)");
    assert_refused(&file, NO_HINTS, STATUS_AMBIGUOUS, "raw (--system dai)");
    assert_refused(&file, of_system(HR_OTHER), STATUS_AMBIGUOUS, "raw (--geometry");
    assert_taken_for(&file, of_system(HR_TI99), "v9t9 ti99 40x1x9");
    assert_taken_for(&file, of_system(HR_DAI), "raw dai 40x1x18");
    assert_taken_for(&file, of_system(HR_GENIE), "jv1 genie 36x1x10");
    assert_taken_for(&file, (struct image_hints){.container = named("jv1")}, "jv1 genie 36x1x10");

    memcpy(file.data + 13, "DSK\0\0\0", 6);
    assert_taken_for(&file, NO_HINTS, "v9t9 ti99 40x1x9");
    assert_taken_for(&file, of_system(HR_DAI), "raw dai 40x1x18");
    buffer_free(&file);
}

static void reads_a_ti_geometry_from_sector_0(void **state)
{
    (void)state;
    static const struct {
        size_t size;
        uint8_t fields[10];
        const char *expected;
    } cases[] = {
        {184320, {2, 0xD0, 9, 'D', 'S', 'K', ' ', 40, 2}, "v9t9 ti99 40x2x9"},
        {184320, {2, 0xD0, 18, 'D', 'S', 'K', ' ', 40, 1}, "v9t9 ti99 40x1x18"},
        {184320, {2, 0xD0, 9, 'D', 'S', 'K', ' ', 80, 1}, "v9t9 ti99 80x1x9"},
        {184320, {2, 0xD0, 18, 'D', 'S', 'K', ' ', 0, 0}, "v9t9 ti99 40x1x18"},
        {184320, {1, 0x68, 9, 'D', 'S', 'K', ' ', 40, 1}, "v9t9 ti99 40x2x9"},
        {92160 + 768, {1, 0x68, 9, 'D', 'S', 'K', ' ', 40, 1}, "v9t9 ti99 40x1x9"},
        {51200, {1, 0x68, 9, 'D', 'S', 'K', ' ', 40, 1}, "v9t9 ti99 40x1x9"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct hr_writer file = filled(cases[i].size, 0xE5);
        memcpy(file.data + 10, cases[i].fields, sizeof cases[i].fields);
        assert_taken_for(&file, NO_HINTS, cases[i].expected);
        buffer_free(&file);
    }
}

static void takes_a_geometry(void **state)
{
    (void)state;
    struct hr_writer file = filled(368640, 0xF6);
    assert_refused(&file, NO_HINTS, STATUS_AMBIGUOUS, "--geometry CYLINDERSxHEADSxSECTORSxBYTES");
    assert_refused(&file, (struct image_hints){.container = named("raw")}, STATUS_AMBIGUOUS,
                   "--geometry");
    assert_refused(&file, (struct image_hints){.geometry = "40x1x9x512"}, STATUS_BAD_IMAGE,
                   "184320 bytes, and the file has 368640");
    assert_refused(&file, (struct image_hints){.geometry = "40x2x9x512", .container = named("dmk")},
                   STATUS_BAD_REQUEST, "for raw files");

    static const struct {
        const char *text;
        struct hr_id first;
    } good[] = {
        {"40x2x9x512", {0, 0, 1, 2, HR_DOUBLE_DENSITY, HR_MARK_DATA}},
        {" 40 X 2 \u00D7 9*512, FIRST=0, fm ", {0, 0, 0, 2, 0, HR_MARK_DATA}},
        {"80x2x18x128,mfm,first=65", {0, 0, 65, 0, HR_DOUBLE_DENSITY, HR_MARK_DATA}},
    };
    for (size_t i = 0; i < HR_COUNT(good); i++) {
        struct image image = decoded(&file, (struct image_hints){.geometry = good[i].text});
        assert_int_equal(image.system, HR_OTHER);
        assert_memory_equal(&disk_track(&image.disk, 0, 0)->sectors[0].id, &good[i].first,
                            sizeof good[i].first);
        disk_free(&image.disk);
    }
    static const char *const bad[] = {
        "",
        "40x2x9",
        "40x3x6x512",
        "40x2x9x500",
        "0x2x9x512",
        "40x2x9x512,",
        "-40x2x9x512",
        "4294967336x2x9x512",
        "40x2x9x512k",
        "40x2x9x512,first=250",
    };
    for (size_t i = 0; i < HR_COUNT(bad); i++)
        assert_refused(&file, (struct image_hints){.geometry = bad[i]}, STATUS_BAD_REQUEST,
                       "such as 40x2x9x512");
    buffer_free(&file);
}

static void serves_other_systems_as_other(void **state)
{
    (void)state;
    struct disk disk = plain_disk((struct format){4, 2, 9, 1, 2, HR_DOUBLE_DENSITY}, 1);
    static const uint8_t boot[512] = {[12] = 2, [19] = 72, [24] = 9, [26] = 2};
    disk_write(&disk, (struct place){0}, HR_MARK_KEEP, boot);
    static const char *const names[] = {"raw", "dmk", "jv3", "imd", "hfe"};
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        struct hr_writer file = encoded(&disk, names[i]);
        char expected[32];
        text_format(expected, sizeof expected, "%s other 4x2x9", names[i]);
        assert_taken_for(&file, NO_HINTS, expected);
        buffer_free(&file);
    }
    disk_free(&disk);
}

static void lets_the_previous_state_decide(void **state)
{
    (void)state;
    struct disk ti = plain_disk((struct format){40, 1, 18, 0, 1, HR_DOUBLE_DENSITY}, 1);
    struct hr_writer file = filled(184320, 0xE5);
    struct image_hints hints = {.previous = &ti, .previous_container = named("v9t9")};
    assert_taken_for(&file, hints, "v9t9 ti99 40x1x18");
    memcpy(file.data + 10, (uint8_t[]){2, 0xD0, 9, 'D', 'S', 'K', ' ', 40, 2}, 9);
    assert_taken_for(&file, hints, "v9t9 ti99 40x2x9");

    memcpy(file.data, "IMD ", 4);
    hints.previous_container = named("raw");
    assert_taken_for(&file, hints, "raw other 40x1x18");
    buffer_free(&file);
    disk_free(&ti);
}

static void refuses_what_is_no_disk(void **state)
{
    (void)state;
    struct hr_writer file = buffer_new();
    assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "empty");
    struct dice dice = {1};
    for (size_t size = 1; size < 2000000; size = size * 3 + 1) {
        file.size = 0;
        dice_fill(&dice, hr_reserve(&file, size), size);
        assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "not a disk image");
        for (size_t i = 0; i < size; i++)
            file.data[i] = ' ' + file.data[i] % 64; /* as in uuencoded text */
        assert_refused(&file, NO_HINTS, STATUS_BAD_IMAGE, "not a disk image");
    }
    buffer_free(&file);
}

static void refuses_a_format_that_is_plainly_wrong(void **state)
{
    (void)state;
    struct disk disk = plain_disk(trs80_format, 1);
    struct hr_writer file = encoded(&disk, "dmk");
    assert_refused(&file, (struct image_hints){.container = named("jv1")}, STATUS_BAD_IMAGE,
                   "this file is dmk, and not jv1");
    memset(file.data, 1, file.size);
    assert_refused(&file, (struct image_hints){.container = named("dmk")}, STATUS_BAD_IMAGE,
                   "none of its tracks has a sector");
    buffer_free(&file);
    disk_free(&disk);
}

static void takes_over_write_protection(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t at;
        uint8_t value;
    } flags[] = {{"dmk", 0, 0xFF}, {"jv3", 8703, 0}, {"hfe", 20, 0}};
    struct disk disk = plain_disk((struct format){2, 1, 10, 0, 1, 0}, 1);
    for (size_t i = 0; i < HR_COUNT(flags); i++) {
        struct hr_writer file = encoded(&disk, flags[i].name);
        file.data[flags[i].at] = flags[i].value;
        struct image image = decoded(&file, NO_HINTS);
        assert_true(image.write_protected);
        disk_free(&image.disk);
        buffer_free(&file);
    }
    disk_free(&disk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_containers_by_name),
        cmocka_unit_test(goes_by_size_where_only_one_system_has_it),
        cmocka_unit_test(asks_for_the_system_of_92160_bytes),
        cmocka_unit_test(reads_a_ti_geometry_from_sector_0),
        cmocka_unit_test(takes_a_geometry),
        cmocka_unit_test(serves_other_systems_as_other),
        cmocka_unit_test(lets_the_previous_state_decide),
        cmocka_unit_test(refuses_what_is_no_disk),
        cmocka_unit_test(refuses_a_format_that_is_plainly_wrong),
        cmocka_unit_test(takes_over_write_protection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
