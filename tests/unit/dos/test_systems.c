/* The table of systems, the DAI, and disks of no known system. */
#include "floppy.h"

static void finds_systems_and_geometries_by_name(void **state)
{
    (void)state;
    struct error error;
    enum hr_system system;
    struct disk disk = {0};
    assert_ok(dos_find_system("TI99", &system, &error), &error);
    assert_int_equal(system, HR_TI99);
    assert_status(STATUS_BAD_REQUEST, dos_find_system("c64", &system, &error), &error);
    assert_contains(error.message, "laser, genie, ti99, dai");
    assert_status(STATUS_BAD_REQUEST, dos_format(HR_TI99, "big", "", &disk, &error), &error);
    assert_contains(error.message, "ds-dd-40");
    assert_status(STATUS_UNSUPPORTED, dos_format(HR_OTHER, NULL, "", &disk, &error), &error);
}

static void every_driver_takes_every_disk(void **state)
{
    (void)state;
    for (enum hr_system made = HR_LASER; made < HR_SYSTEM_COUNT; made++) {
        struct floppy *f = floppy_new(made, NULL);
        assert_int_equal(dos_detect(&f->disk, HR_OTHER), made);
        for (f->system = HR_OTHER; f->system < HR_SYSTEM_COUNT; f->system++) {
            floppy_relist(f);
            if (f->system != made)
                assert_refused(f, STATUS_NO_CATALOGUE, floppy_put(f, "A", 1), "no catalogue");
        }
        disk_free(&f->disk);
        for (f->system = HR_OTHER; f->system < HR_SYSTEM_COUNT; f->system++) {
            floppy_relist(f);
            assert_false(f->catalogue.readable);
            assert_int_equal(dos_detect(&f->disk, f->system), f->system);
        }
        floppy_free(f);
    }
}

static void a_directory_outweighs_the_container(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_TI99, "ss-dd-40");
    assert_int_equal(dos_detect(&f->disk, HR_GENIE), HR_TI99);
    floppy_poke(f, 0, 0x0D, BYTES("???"));
    assert_int_equal(dos_detect(&f->disk, HR_GENIE), HR_GENIE);
    floppy_free(f);
}

static void checks_the_sectors_of_any_disk(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_DAI, NULL);
    const struct hr_sector sectors[] = {
        {.id = {.r = 1, .mark = HR_MARK_DATA}},
        {.id = {.r = 1, .mark = HR_MARK_DATA}},
        {.id = {.r = 2, .flags = HR_NO_DATA, .mark = HR_MARK_DATA}}};
    disk_format(&f->disk, 5, 0, sectors, HR_COUNT(sectors));
    floppy_relist(f);
    assert_true(floppy_has_fault(f, "sector", "16 sectors are missing, from track 5 sector 3"));
    f->system = HR_OTHER;
    floppy_relist(f);
    assert_int_equal(f->catalogue.fault_count, 2);
    assert_true(floppy_has_fault(f, "sector", "more than once"));
    assert_true(floppy_has_fault(f, "sector", "no data field"));
    floppy_free(f);
}

static void lists_dai_names_and_invents_nothing(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_DAI, NULL);
    assert_int_equal(f->disk.cylinders, 35);
    assert_contains(f->catalogue.note, "IDISK");
    floppy_poke(f, 0, 0, BYTES("$DKDIR     "));
    floppy_poke(f, 0, 21, BYTES("lower   BAS"));
    floppy_poke(f, 0, 42, BYTES("A B     BAS"));
    floppy_poke(f, 17, 105, BYTES("FILES-1 BAS\0\1\2\3\4\5\6\7\x08\xFF"));
    assert_int_equal(f->catalogue.file_count, 2);
    assert_string_equal(floppy_file(f, "FILES-1.BAS")->detail, "00 01 02 03 04 05 06 07 08 FF");
    assert_int_equal(floppy_file(f, "FILES-1.BAS")->size, DOS_NONE);
    assert_int_equal(f->catalogue.free_bytes, DOS_NONE);
    assert_int_equal(f->catalogue.fault_count, 0);
    assert_refused(f, STATUS_UNSUPPORTED, GET(f, .name = "FILES-1.BAS"), "unknown");
    assert_refused(f, STATUS_UNSUPPORTED, floppy_put(f, "A", 1), "deleted files cannot be told");
    floppy_free(f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_systems_and_geometries_by_name),
        cmocka_unit_test(every_driver_takes_every_disk),
        cmocka_unit_test(a_directory_outweighs_the_container),
        cmocka_unit_test(checks_the_sectors_of_any_disk),
        cmocka_unit_test(lists_dai_names_and_invents_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
