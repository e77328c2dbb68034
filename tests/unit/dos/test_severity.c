/* What a fault costs, where it is, and which file it harms. */
#include <string.h>

#include "floppy.h"

static const struct dos_fault *fault_with(const struct floppy *f, const char *part)
{
    for (size_t i = 0; i < f->catalogue.fault_count; i++)
        if (strstr(f->catalogue.faults[i].message, part))
            return &f->catalogue.faults[i];
    fail_msg("no fault has \"%s\"", part);
    return NULL;
}

static void expect_fault(const struct floppy *f, const char *part, enum severity severity,
                         const char *file, struct fault_sectors sectors)
{
    const struct dos_fault *fault = fault_with(f, part);
    assert_int_equal(fault->severity, severity);
    assert_string_equal(fault->file, file);
    assert_memory_equal(&fault->sectors, &sectors, sizeof sectors);
}

static void a_bad_sector_costs_what_it_holds(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "GAME", 300));
    assert_int_equal(catalogue_severity(&f->catalogue), SEVERITY_NONE);
    floppy_spoil(f, 100, HR_BAD_DATA);
    expect_fault(f, "track 6 sector 4", SEVERITY_HARMLESS, "", (struct fault_sectors){1, 6, 0, 4});
    assert_int_equal(catalogue_severity(&f->catalogue), SEVERITY_HARMLESS);
    floppy_spoil(f, 14, HR_BAD_DATA); /* the directory does not reach this far yet */
    assert_int_equal(catalogue_severity(&f->catalogue), SEVERITY_AT_RISK);
    floppy_spoil(f, 17, HR_BAD_DATA);
    expect_fault(f, "track 1 sector 1 has a bad", SEVERITY_DATA_LOST, "GAME",
                 (struct fault_sectors){1, 1, 0, 1});
    expect_fault(f, "failing the checksum", SEVERITY_DATA_LOST, "GAME",
                 (struct fault_sectors){1, 1, 0, 1});
}

static void a_position_has_its_side(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_TI99, "ds-sd-40");
    assert_done(f, floppy_put(f, "BIG", 100000));
    floppy_spoil(f, 362, HR_BAD_DATA); /* side 1 runs backwards */
    expect_fault(f, "bad data checksum", SEVERITY_DATA_LOST, "BIG",
                 (struct fault_sectors){1, 39, 1, 2});
    floppy_free(f);
}

static void a_wrong_map_endangers_or_wastes(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "GAME", 300));
    floppy_poke(f, 15, 0, BYTES("\x01\x80"));
    expect_fault(f, "free in the map", SEVERITY_AT_RISK, "GAME",
                 (struct fault_sectors){2, 1, 0, 1});
    expect_fault(f, "in no file", SEVERITY_HARMLESS, "", (struct fault_sectors){1, 1, 0, 15});
}

static void a_lost_directory_sector_is_lost_data(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "GAME", 300));
    floppy_spoil(f, 1, HR_BAD_DATA);
    expect_fault(f, "an index", SEVERITY_DATA_LOST, "", (struct fault_sectors){1, 0, 0, 1});
}

static void two_entries_of_one_name_are_reported(void **state)
{
    (void)state;
    struct floppy *f = floppy_new(HR_GENIE, NULL);
    assert_done(f, floppy_put(f, "TWIN", 10));
    assert_done(f, floppy_put(f, "OTHER", 20));
    unsigned first = floppy_file(f, "TWIN")->entry, second = floppy_file(f, "OTHER")->entry;
    const uint8_t hash = floppy_sector(f, 171).data[first];
    floppy_poke(f, 172 + second % 32, second / 32 * 32 + 5, BYTES("TWIN "));
    floppy_poke(f, 171, second, hr_span_of(&hash, 1));
    assert_int_equal(f->catalogue.fault_count, 1);
    expect_fault(f, "two files have this name", SEVERITY_AT_RISK, "TWIN",
                 (struct fault_sectors){0});

    floppy_expect(f, "TWIN", 10);
    assert_contains(f->got.warning, "2 files are named TWIN, and this is the first");
    assert_refused(f, STATUS_EXISTS, EDIT(f, DOS_PUT, "TWIN", .replace = true), "several files");
    struct edited_files files;
    const struct dos_edit remove = {DOS_REMOVE, .name = "TWIN"};
    assert_done(f, dos_edit_files(HR_GENIE, &f->disk, &remove, 1, &files, &f->error));
    assert_contains(files.items[0].warning, "the first in the directory, of 10 bytes");
    free(files.items);
    floppy_relist(f);
    assert_int_equal(floppy_file(f, "TWIN")->size, 20);
    assert_int_equal(f->catalogue.fault_count, 0);
    floppy_free(f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(laser, a_bad_sector_costs_what_it_holds),
        cmocka_unit_test(a_position_has_its_side),
        floppy_test(laser, a_wrong_map_endangers_or_wastes),
        floppy_test(ti99, a_lost_directory_sector_is_lost_data),
        cmocka_unit_test(two_entries_of_one_name_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
