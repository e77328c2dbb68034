/* Conversion: what is lost is named, and what a container could not carry comes back. */
#include "samples.h"

static void assert_verdict(const struct disk *disk, const char *name, enum hr_system system,
                           enum status status, const char *words)
{
    struct error error;
    assert_status(status, container_holds(named(name), disk, system, &error), &error);
    assert_contains(error.message, words);

    struct hr_writer file = buffer_new();
    struct image_target target = {.container = named(name), .system = system};
    assert_status(status, image_encode(disk, &target, &file, &error), &error);
    assert_int_equal(file.size, 0);
    target.force = true;
    assert_status(status == STATUS_LOSSY ? STATUS_OK : status,
                  image_encode(disk, &target, &file, &error), &error);
    buffer_free(&file);
}

static void names_what_would_be_lost(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        uint8_t flags, mark;
        const char *words;
    } cases[] = {
        {"imd", 0, HR_MARK_FA,
         "imd would lose the data mark of 1 sector (cylinder 3, head 0, sector 4)"},
        {"jv3", HR_DOUBLE_DENSITY, HR_MARK_F9, "the data mark of 1 sector"},
        {"v9t9", 0, HR_MARK_DELETED, "the data mark of 1 sector"},
        {"pc99", HR_BAD_DATA, HR_MARK_DATA, "the bad checksum of 1 sector"},
        {"imd", HR_DOUBLE_DENSITY, HR_MARK_DATA, "the density of 1 sector"},
        {"imd", HR_BAD_ID, HR_MARK_DATA, "1 sector altogether"},
        {"raw", HR_NO_DATA, HR_MARK_DATA, "the absence of 1 sector, which would read as zeros"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        struct disk disk = plain_disk((struct format){5, 1, 9, 0, 1, 0}, 1);
        set_id(&disk, 3, 4, cases[i].flags, cases[i].mark);
        assert_verdict(&disk, cases[i].name, HR_OTHER, STATUS_LOSSY, cases[i].words);
        disk_free(&disk);
    }
}

static void says_why_a_disk_cannot_go_at_all(void **state)
{
    (void)state;
    struct disk laser = plain_disk(laser_format, 1), trs80 = plain_disk(trs80_format, 1);
    assert_verdict(&laser, "jv1", HR_LASER, STATUS_UNSUPPORTED, "jv1 is for genie disks");
    assert_verdict(&laser, "hfe", HR_LASER, STATUS_UNSUPPORTED, "a Laser cannot read");
    assert_verdict(&trs80, "vz", HR_OTHER, STATUS_UNSUPPORTED, "holds only sectors of 128 bytes");
    assert_verdict(&trs80, "jv1", HR_GENIE, STATUS_LOSSY,
                   "the data mark of 10 sectors (first at cylinder 17, head 0, sector 0)");
    disk_free(&laser);
    disk_free(&trs80);
}

static void moves_a_disk_that_outgrows_its_container(void **state)
{
    (void)state;
    struct disk disk = plain_disk(ti_format, 1);
    assert_ptr_equal(container_for(NULL, &disk, HR_TI99), named("v9t9"));
    assert_ptr_equal(container_for(named("pc99"), &disk, HR_TI99), named("pc99"));
    set_id(&disk, 1, 1, 0, HR_MARK_DELETED);
    assert_ptr_equal(container_for(named("v9t9"), &disk, HR_TI99), named("hfe"));

    /* More than a revolution holds, which only a list of sectors can take. */
    struct hr_sector sectors[40];
    for (unsigned i = 0; i < HR_COUNT(sectors); i++)
        sectors[i] = (struct hr_sector){{2, 0, (uint8_t)i, 3, 0, HR_MARK_DATA}, NULL};
    disk_format(&disk, 2, 0, sectors, HR_COUNT(sectors));
    assert_ptr_equal(container_for(named("hfe"), &disk, HR_TI99), named("imd"));
    set_id(&disk, 2, 1, HR_BAD_ID, HR_MARK_DATA);
    assert_null(container_for(named("imd"), &disk, HR_TI99));
    disk_free(&disk);
}

static void puts_side_1_of_a_ti_disk_backwards(void **state)
{
    (void)state;
    struct disk disk = plain_disk(ti_format, 1);
    struct hr_writer file = encoded(&disk, "v9t9");
    assert_int_equal(file.size, 184320);
    assert_memory_equal(file.data + (size_t)360 * 256, disk_find(&disk, 39, 1, 0, NULL)->data, 256);
    assert_memory_equal(file.data + (size_t)719 * 256, disk_find(&disk, 0, 1, 8, NULL)->data, 256);
    buffer_free(&file);
    disk_free(&disk);
}

static void carries_over_marks_order_and_faults_around_a_write(void **state)
{
    (void)state;
    struct disk before = plain_disk(trs80_format, 1);
    set_id(&before, 5, 1, 0, HR_MARK_DELETED);
    set_id(&before, 5, 2, HR_BAD_DATA, HR_MARK_DATA);
    set_id(&before, 5, 3, HR_BAD_DATA, HR_MARK_DATA);
    set_id(&before, 5, 4, HR_NO_DATA, HR_MARK_DATA);
    disk_reshape(&before, 40, 2);

    struct hr_writer file = buffer_new();
    struct error error;
    struct image_target target = {.container = named("jv1"), .system = HR_GENIE, .force = true};
    assert_ok(image_encode(&before, &target, &file, &error), &error);
    struct disk expected = disk_copy(&before);
    static const uint8_t written[] = {1, 3, 4};
    for (size_t i = 0; i < HR_COUNT(written); i++) {
        uint8_t *data = file.data + (size_t)(5 * 10 + written[i]) * 256;
        data[7] ^= 0xFF;
        disk_write(&expected, (struct place){5, 0, written[i]}, HR_MARK_KEEP, data);
    }

    struct image image = decoded(&file, (struct image_hints){.container = target.container});
    image_carry_over(&image.disk, image.container, &before, HR_GENIE);
    assert_true(disk_equal(&image.disk, &expected));
    disk_free(&image.disk);
    disk_free(&expected);
    disk_free(&before);
    buffer_free(&file);
}

static void carries_nothing_over_to_a_new_format(void **state)
{
    (void)state;
    struct disk before = plain_disk(ti_format, 1);
    struct disk after = plain_disk((struct format){40, 1, 18, 0, 1, HR_DOUBLE_DENSITY}, 2);
    struct disk carried = disk_copy(&after);
    image_carry_over(&carried, named("v9t9"), &before, HR_TI99);
    assert_true(disk_equal(&carried, &after));
    disk_free(&carried);
    disk_free(&after);
    disk_free(&before);
}

static void never_mixes_two_disks(void **state)
{
    (void)state;
    struct disk before = plain_disk((struct format){35, 2, 18, 0, 1, HR_DOUBLE_DENSITY}, 1);
    struct disk other = sample_disk("jv1", &(struct dice){2});
    struct hr_writer file = encoded(&other, "jv1");
    struct image image = decoded(&file, (struct image_hints){.previous = &before});
    struct disk carried = disk_copy(&image.disk);
    image_carry_over(&carried, image.container, &before, HR_GENIE);
    assert_true(disk_equal(&carried, &image.disk));
    disk_free(&carried);
    disk_free(&image.disk);
    buffer_free(&file);
    disk_free(&other);
    disk_free(&before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_what_would_be_lost),
        cmocka_unit_test(says_why_a_disk_cannot_go_at_all),
        cmocka_unit_test(moves_a_disk_that_outgrows_its_container),
        cmocka_unit_test(puts_side_1_of_a_ti_disk_backwards),
        cmocka_unit_test(carries_over_marks_order_and_faults_around_a_write),
        cmocka_unit_test(carries_nothing_over_to_a_new_format),
        cmocka_unit_test(never_mixes_two_disks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
