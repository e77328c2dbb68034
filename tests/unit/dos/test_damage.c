/* What every DOS does about damage, shown on Laser disks. */
#include "compare.h"
#include "floppy.h"

enum {
    MAP = 15,
    LINK = 126,
    SIZE = 3 * 126,
    A = 16, /* the first sectors of the two files */
    B = 19,
};

static void put_two(struct floppy *f)
{
    assert_done(f, floppy_put(f, "A", SIZE));
    assert_done(f, floppy_put(f, "B", SIZE));
    assert_int_equal(f->catalogue.fault_count, 0);
}

static void a_bad_sector_needs_salvage(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_spoil(f, A + 1, HR_BAD_DATA);
    assert_true(floppy_has_fault(f, "sector", "track 1 sector 1 has a bad data checksum"));
    assert_refused(f, STATUS_DAMAGED, GET(f, "A", .form = FORM_RAW), "A is damaged");
    assert_done(f, GET(f, "A", FORM_RAW, .salvage = true));
    assert_int_equal(f->content.size, SIZE);
    assert_contains(f->got.warning, "track 1 sector 1");
    floppy_expect(f, "B", SIZE);
    assert_string_equal(f->got.warning, "");
}

static void a_missing_sector_ends_the_chain(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_spoil(f, A + 1, HR_BAD_ID);
    assert_contains(floppy_file(f, "A")->fault, "is missing");
    assert_true(floppy_has_fault(f, "sector", "track 1 sector 1 is missing"));
    assert_done(f, GET(f, "A", FORM_RAW, .salvage = true));
    assert_memory_equal(f->content.data, floppy_sector(f, A).data, LINK);
}

static void finds_broken_chains(void **state)
{
    struct floppy *f = *state;
    static const struct {
        uint8_t link[2];
        const char *fault;
    } cases[] = {{{1, 0}, "loops"},
                 {{40, 0}, "off the disk"},
                 {{2, 16}, "off the disk"},
                 {{0, 0}, "only 252 of its 378"}};
    put_two(f);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        floppy_poke(f, A + 1, LINK, hr_span_of(cases[i].link, 2));
        assert_int_equal(floppy_file(f, "A")->health, HEALTH_DAMAGED);
        assert_true(floppy_has_fault(f, "chain", cases[i].fault));
        assert_true(
            floppy_has_fault(f, "map", "track 1 sector 2 is used in the map but in no file"));
    }
}

static void crossed_files_come_with_a_warning(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_poke(f, A + 1, LINK, BYTES("\1\5"));
    floppy_expect(f, "B", SIZE);
    assert_contains(f->got.warning, "shared with A");
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "A"));
    assert_int_equal(floppy_file(f, "B")->health, HEALTH_WHOLE);
}

static void put_spares_files_that_the_map_forgot(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_poke(f, MAP, 0, BYTES("\0"));
    floppy_spoil(f, B + 3, HR_BAD_DATA);
    assert_done(f, floppy_put(f, "C", SIZE));
    floppy_expect(f, "C", SIZE);
    floppy_expect(f, "A", SIZE);
    assert_contains(f->got.warning, "3 sectors are free in the map");
    assert_true(floppy_has_fault(f, "sector", "track 1 sector 6"));
}

static void put_spares_a_chain_on_track_zero(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_poke(f, A + 1, LINK, BYTES("\0\x0F"));
    assert_refused(f, STATUS_DAMAGED, floppy_put(f, "C", 1), "through the directory");
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "A"));
    assert_done(f, floppy_put(f, "C", 1));
}

static void a_bad_directory_is_listed_but_not_written(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_spoil(f, 0, HR_BAD_DATA);
    floppy_expect(f, "A", SIZE);
    assert_refused(f, STATUS_UNSUPPORTED, floppy_put(f, "C", 1), "track 0 sector 0");
}

static void data_on_track_zero_is_no_directory(void **state)
{
    struct floppy *f = *state;
    uint8_t noise[128];
    dice_fill(&(struct dice){1}, noise, sizeof noise);
    floppy_poke(f, 0, 0, hr_span_of(noise, sizeof noise));
    assert_false(f->catalogue.readable);
    assert_refused(f, STATUS_NO_CATALOGUE, floppy_put(f, "C", 1), "no Laser DOS directory");
    assert_refused(f, STATUS_NO_CATALOGUE, GET(f, .name = "C"), "no Laser DOS directory");
}

static void odd_names_are_shown_and_found(void **state)
{
    struct floppy *f = *state;
    put_two(f);
    floppy_poke(f, 0, 2, BYTES("../\x1B\xC1"));
    assert_done(f, GET(f, .name = "../\\x1b\\xc1"));
    assert_string_equal(f->got.host_name, "_.__x1b_xc1.vz");
    floppy_poke(f, 0, 2, BYTES("Ab      "));
    floppy_poke(f, 0, 18, BYTES("aB"));
    assert_refused(f, STATUS_AMBIGUOUS, GET(f, .name = "ab"), "Ab or aB");
    assert_done(f, GET(f, .name = "aB"));
}

static void expect_summary(const struct catalogue *before, const struct catalogue *after,
                           size_t size, const char *wanted)
{
    char text[DOS_TEXT_SIZE];
    struct comparison comparison = compare_catalogues(before, after);
    compare_describe(&comparison, text, size);
    assert_string_equal(text, wanted);
    free(comparison.changes);
}

static void summaries_name_what_fits(void **state)
{
    struct floppy *f = *state;
    struct catalogue before, none = {0};
    put_two(f);
    dos_list(f->system, &f->disk, &before);
    assert_done(f, EDIT(f, DOS_RENAME, "A", .new_name = "RENAMED"));
    assert_done(f, floppy_put(f, "LONGNAME", 1));
    floppy_spoil(f, B, HR_BAD_DATA);
    expect_summary(&before, &f->catalogue, 100, "added LONGNAME; renamed A to RENAMED; damaged B");
    expect_summary(&f->catalogue, &none, 20, "removed 3 files");
    expect_summary(&before, &before, 100, "");
    catalogue_free(&before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(laser, a_bad_sector_needs_salvage),
        floppy_test(laser, a_missing_sector_ends_the_chain),
        floppy_test(laser, finds_broken_chains),
        floppy_test(laser, crossed_files_come_with_a_warning),
        floppy_test(laser, put_spares_files_that_the_map_forgot),
        floppy_test(laser, put_spares_a_chain_on_track_zero),
        floppy_test(laser, a_bad_directory_is_listed_but_not_written),
        floppy_test(laser, data_on_track_zero_is_no_directory),
        floppy_test(laser, odd_names_are_shown_and_found),
        floppy_test(laser, summaries_name_what_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
