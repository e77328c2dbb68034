#include "floppy.h"

static unsigned put_and_find(struct floppy *floppy, const char *name, size_t size)
{
    assert_ok(floppy_put(floppy, name, size), &floppy->error);
    return floppy_file(floppy, name)->entry;
}

static void put_avoids_files_bad_sectors_and_locked_granules(void **state)
{
    struct floppy *floppy = *state;
    put_and_find(floppy, "A", 3 * GRANULE);
    floppy_poke(floppy, GAT_AT, 1, 0xFC);
    assert_fault(floppy, "map", "10 sectors are free in the map");
    floppy_spoil(floppy, 52);
    floppy_poke(floppy, GAT_AT, 0x60 + 8, 0xFF);

    size_t room = (77 - 3 - 1 - 2) * GRANULE;
    assert_int_equal(floppy_list(floppy)->free_bytes, room);
    put_and_find(floppy, "B", room);
    assert_intact(floppy, "A", 3 * GRANULE);
    assert_intact(floppy, "B", room);
    assert_int_equal(floppy_peek(floppy, 80, 0), 0xE5);
}

static void removing_a_crossed_file_leaves_the_other_its_granules(void **state)
{
    struct floppy *floppy = *state;
    put_and_find(floppy, "A", GRANULE);
    unsigned slot = put_and_find(floppy, "B", 10);
    floppy_poke_entry(floppy, slot, 0x18, 0);
    floppy_poke_entry(floppy, slot, 0x19, 0x20);
    assert_fault(floppy, "crossed", "shared with A");
    assert_ok(floppy_do(floppy, DOS_REMOVE, "B"), &floppy->error);
    assert_clean(floppy);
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
    unsigned slot = put_and_find(floppy, "A", 2 * GRANULE);
    assert_int_equal(slot, 0x80);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        floppy_poke_entry(floppy, slot, 0x16, cases[i].lump);
        floppy_poke_entry(floppy, slot, 0x17, cases[i].rest);
        assert_fault(floppy, "chain", cases[i].words);
        assert_int_equal(floppy_file(floppy, "A")->health, HEALTH_DAMAGED);
    }
}

static void the_hit_is_held_to_the_entries(void **state)
{
    struct floppy *floppy = *state;
    unsigned slot = put_and_find(floppy, "A", 10);
    floppy_poke(floppy, HIT_AT, slot, 0);
    assert_fault(floppy, "directory", "the DOS cannot find it");
    assert_int_not_equal(put_and_find(floppy, "B", 20), slot);
    assert_intact(floppy, "A", 10);

    floppy_poke(floppy, HIT_AT, 0x45, 7);
    assert_fault(floppy, "directory", "entry 45h is used in the HIT but empty");
    floppy_poke_entry(floppy, 0x45, 0, 0x90);
    assert_fault(floppy, "directory", "entry 45h belongs to no file");
}

static void an_extension_that_another_file_took_is_not_followed(void **state)
{
    struct floppy *floppy = *state;
    floppy_fragment(floppy, 6);
    unsigned slot = put_and_find(floppy, "A", 6 * GRANULE);
    assert_ok(floppy_do(floppy, DOS_REMOVE, "A"), &floppy->error);
    floppy_poke_entry(floppy, floppy_peek_entry(floppy, slot, 0x1F), 1, 0x45);
    assert_status(STATUS_DAMAGED, floppy_do(floppy, DOS_UNDELETE, "A"), &floppy->error);
}

static void a_directory_without_its_mark_is_reported(void **state)
{
    struct floppy *floppy = *state;
    struct place place;
    uint8_t blank[256] = {0};
    assert_non_null(disk_find(&floppy->disk, 17, 0, 9, &place));
    disk_write(&floppy->disk, place, HR_MARK_DATA, blank);
    assert_fault(floppy, "directory", "lack its data mark");
}

static void a_bad_directory_sector_stops_writes_but_not_reads(void **state)
{
    struct floppy *floppy = *state;
    put_and_find(floppy, "A", 10);
    floppy_spoil(floppy, GAT_AT + 9);
    assert_fault(floppy, "directory", "files may be missing");
    assert_intact(floppy, "A", 10);
    assert_status(STATUS_UNSUPPORTED, floppy_put(floppy, "B", 10), &floppy->error);
}

static void odd_names_are_shown_escaped_and_can_be_mended(void **state)
{
    struct floppy *floppy = *state;
    unsigned slot = put_and_find(floppy, "ABC", 10);
    floppy_poke_entry(floppy, slot, 6, 0x9B);
    struct dos_edit rename = {.verb = DOS_RENAME, .name = "A\\x9bC", .new_name = "GOOD"};
    assert_ok(floppy_edit(floppy, rename), &floppy->error);
    assert_clean(floppy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(put_avoids_files_bad_sectors_and_locked_granules),
        floppy_test(removing_a_crossed_file_leaves_the_other_its_granules),
        floppy_test(broken_chains_are_named),
        floppy_test(the_hit_is_held_to_the_entries),
        floppy_test(an_extension_that_another_file_took_is_not_followed),
        floppy_test(a_directory_without_its_mark_is_reported),
        floppy_test(a_bad_directory_sector_stops_writes_but_not_reads),
        floppy_test(odd_names_are_shown_escaped_and_can_be_mended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
