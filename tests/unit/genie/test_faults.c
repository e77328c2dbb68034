#include "genie_floppy.h"

static void put_avoids_files_bad_sectors_and_locked_granules(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 3 * GRANULE);
    poke(floppy, GAT_AT, 1, 0xFC);
    assert_fault(floppy, "map", "10 sectors are free in the map");
    floppy_spoil(floppy, 52, HR_BAD_DATA);
    poke(floppy, GAT_AT, 0x60 + 8, 0xFF);

    size_t room = (77 - 3 - 1 - 2) * GRANULE;
    assert_int_equal(floppy->catalogue.free_bytes, room);
    put(floppy, "B", room);
    floppy_expect(floppy, "A", 3 * GRANULE);
    floppy_expect(floppy, "B", room);
    assert_int_equal(peek(floppy, 80, 0), 0xE5);
}

static void removing_a_crossed_file_leaves_the_other_its_granules(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", GRANULE);
    unsigned slot = put(floppy, "B", 10);
    poke_entry(floppy, slot, 0x18, 0);
    poke_entry(floppy, slot, 0x19, 0x20);
    assert_fault(floppy, "crossed", "shared with A");
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "B"));
    assert_clean(floppy);
}

static void put_spares_a_file_that_runs_through_the_directory(void **state)
{
    struct floppy *floppy = *state;
    unsigned slot = put(floppy, "A", 2 * GRANULE);
    poke_entry(floppy, slot, 0x16, 16);
    poke_entry(floppy, slot, 0x17, 0x21);
    assert_refused(floppy, STATUS_DAMAGED, floppy_put(floppy, "B", 10),
                   "A runs through the directory");
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "A"));
    put(floppy, "B", 10);
}

static void put_minds_neither_the_boot_granule_nor_the_directorys_own_entry(void **state)
{
    struct floppy *floppy = *state;
    poke_entry(floppy, 0, 0, 0x10);
    poke_entry(floppy, 1, 0, 0x10);
    put(floppy, "A", 10);
    assert_true(floppy_file(floppy, "INHALT/SYS")->system);
    assert_int_equal(floppy_file(floppy, "INHALT/SYS")->health, HEALTH_WHOLE);
}

static void broken_chains_are_named(void **state)
{
    struct floppy *floppy = *state;
    static const struct {
        uint8_t lump, rest;
        const char *words;
    } cases[] = {
        {0xFE, 0x80, "loop"},      {0xFE, 0x45, "is gone"},  {0xFE, 0x1E, "is gone"},
        {5, 0x40, "cannot exist"}, {200, 0, "cannot exist"}, {39, 0x3F, "runs off the disk"},
        {0xFF, 0xFF, "only 0 of"},
    };
    unsigned slot = put(floppy, "A", 2 * GRANULE);
    assert_int_equal(slot, 0x80);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        poke_entry(floppy, slot, 0x16, cases[i].lump);
        poke_entry(floppy, slot, 0x17, cases[i].rest);
        assert_fault(floppy, "chain", cases[i].words);
        assert_int_equal(floppy_file(floppy, "A")->health, HEALTH_DAMAGED);
    }
}

static void the_hit_is_held_to_the_entries(void **state)
{
    struct floppy *floppy = *state;
    unsigned slot = put(floppy, "A", 10);
    poke(floppy, HIT_AT, slot, 0);
    assert_fault(floppy, "directory", "the DOS cannot find it");
    assert_int_not_equal(put(floppy, "B", 20), slot);
    floppy_expect(floppy, "A", 10);

    poke(floppy, HIT_AT, 0x45, 7);
    assert_fault(floppy, "directory", "entry 45h is used in the HIT but empty");
    poke_entry(floppy, 0x45, 0, 0x90);
    assert_fault(floppy, "directory", "entry 45h belongs to no file");
}

static void an_extension_that_another_file_took_is_not_followed(void **state)
{
    struct floppy *floppy = *state;
    fragment(floppy, 6);
    unsigned slot = put(floppy, "A", 6 * GRANULE);
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "A"));
    poke_entry(floppy, peek_entry(floppy, slot, 0x1F), 1, 0x45);
    assert_status(STATUS_DAMAGED, EDIT(floppy, DOS_UNDELETE, .name = "A"), &floppy->error);
}

static void a_directory_without_its_mark_is_reported(void **state)
{
    struct floppy *floppy = *state;
    struct place place;
    uint8_t blank[256] = {0};
    assert_non_null(disk_find(&floppy->disk, 17, 0, 9, &place));
    disk_write(&floppy->disk, place, HR_MARK_DATA, blank);
    floppy_relist(floppy);
    assert_fault(floppy, "directory", "lack its data mark");
}

static void a_bad_directory_sector_stops_writes_but_not_reads(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 10);
    floppy_spoil(floppy, GAT_AT + 9, HR_BAD_DATA);
    assert_fault(floppy, "directory", "files may be missing");
    floppy_expect(floppy, "A", 10);
    assert_status(STATUS_UNSUPPORTED, floppy_put(floppy, "B", 10), &floppy->error);
}

static void odd_names_are_shown_escaped_and_can_be_mended(void **state)
{
    struct floppy *floppy = *state;
    unsigned slot = put(floppy, "ABC", 10);
    poke_entry(floppy, slot, 6, 0x9B);
    struct dos_edit rename = {.verb = DOS_RENAME, .name = "A\\x9bC", .new_name = "GOOD"};
    assert_done(floppy, floppy_edit(floppy, rename));
    assert_clean(floppy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        genie_test(put_avoids_files_bad_sectors_and_locked_granules),
        genie_test(removing_a_crossed_file_leaves_the_other_its_granules),
        genie_test(put_spares_a_file_that_runs_through_the_directory),
        genie_test(put_minds_neither_the_boot_granule_nor_the_directorys_own_entry),
        genie_test(broken_chains_are_named),
        genie_test(the_hit_is_held_to_the_entries),
        genie_test(an_extension_that_another_file_took_is_not_followed),
        genie_test(a_directory_without_its_mark_is_reported),
        genie_test(a_bad_directory_sector_stops_writes_but_not_reads),
        genie_test(odd_names_are_shown_escaped_and_can_be_mended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
