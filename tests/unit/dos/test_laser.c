/* Laser DOS: file commands and host files. */
#include "floppy.h"
#include "text.h"

#define PROGRAM "\xF4\x7A\x0A\0\xB2 \"HI\"\0\0\0"
#define VZ(magic, type) magic "GAME\0junk after  " type "\xE9\x7A" PROGRAM

static void takes_vz_files_with_each_magic(void **state)
{
    struct floppy *f = *state;
    const struct hr_span files[] = {BYTES(VZ("VZF0", "\xF0")), BYTES(VZ("VZFO", "\xF0")),
                                    BYTES(VZ("  \0\0", "\xF0"))};
    for (size_t i = 0; i < HR_COUNT(files); i++) {
        assert_done(f, EDIT(f, DOS_PUT, .content = files[i], .host_name = "x", .replace = true));
        assert_string_equal(f->name, "GAME");
        assert_done(f, GET(f, "game", .form = FORM_HOST));
        assert_string_equal(f->got.host_name, "GAME.vz");
        assert_content(f, BYTES("VZF0GAME\0\0\0\0\0\0\0\0\0\0\0\0\0\xF0\xE9\x7A" PROGRAM));
    }
    assert_done(f, EDIT(f, DOS_PUT, "code", .content = BYTES(VZ("VZF0", "\xF1"))));
    assert_string_equal(floppy_file(f, "CODE")->type, "B");
    assert_refused(f, STATUS_BAD_REQUEST, EDIT(f, DOS_PUT, "A", .content = BYTES("VZF0AB")),
                   "cut short");
    assert_refused(f, STATUS_BAD_REQUEST, EDIT(f, DOS_PUT, "A", .content = BYTES(VZ("VZF0", "x"))),
                   "F0");
}

static void a_binary_needs_an_address_that_fits(void **state)
{
    struct floppy *f = *state;
    struct dos_edit edit = {DOS_PUT, .host_name = "dir/my game 2.bin", .content = BYTES("\0\1")};
    edit.start = "0xFFFF";
    assert_refused(f, STATUS_BAD_REQUEST, floppy_edit(f, edit), "memory");
    const char *const wrong[] = {"", "7AE9", "65536", "-1", "$", "h", "0x0x1", "1 "};
    for (size_t i = 0; i < HR_COUNT(wrong); i++) {
        edit.start = wrong[i];
        assert_refused(f, STATUS_BAD_REQUEST, floppy_edit(f, edit), "no address");
    }
    edit.start = "65534";
    assert_done(f, floppy_edit(f, edit));
    assert_int_equal(floppy_file(f, "MY GAME")->size, 2);
    assert_int_equal(floppy_file(f, "MY GAME")->end, 0x10000);
}

static void text_becomes_a_data_file(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "NOTES", .content = BYTES("\xEF\xBB\xBFONE\r\n\r\nTWO")));
    assert_string_equal(floppy_file(f, "NOTES")->type, "D");
    assert_memory_equal(floppy_sector(f, 16).data, "ONE\r\rTWO\r", 10);
    assert_done(f, GET(f, "NOTES", .form = FORM_HOST));
    assert_content(f, BYTES("ONE\n\nTWO\n"));
    assert_string_equal(f->got.host_name, "NOTES.txt");
    assert_refused(f, STATUS_UNSUPPORTED,
                   EDIT(f, DOS_PUT, "A", .content = BYTES("10 END\n"), .type = "T"), ".vz");

    floppy_poke(f, 16, 100, BYTES("scores"));
    assert_done(f, GET(f, "NOTES", .form = FORM_HOST));
    assert_int_equal(f->content.size, 126);
}

static void lists_basic(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "A", .type = "t",
                        .content = BYTES("\1\1\x0A\0\x9D(1):\x97 2\xD1"
                                         "2:\xB2\"\x97\"\0"
                                         "\1\1\x14\0\x8FX\xCA"
                                         "1:\x95"
                                         "2:\x93\xFB\xB2\0"
                                         "\1\1\xFF\xFF\x88\x80,\":\":\x80\0\0\0code")));
    assert_done(f, GET(f, "A", .form = FORM_TEXT));
    assert_content(f, BYTES("10 MODE(1):COLOR 2^2:PRINT\"\uE097\"\n"
                            "20 IFXTHEN1ELSE2'\uE0B2\n"
                            "６５５３５ DATA\u2800,\":\":END\n"));
    assert_done(f, floppy_put(f, "B", 10));
    assert_refused(f, STATUS_UNSUPPORTED, GET(f, "B", .form = FORM_TEXT), "machine code");
}

static void refuses_names_that_the_dos_forbids(void **state)
{
    struct floppy *f = *state;
    const char *const names[] = {"", "  ", "NINECHARS", "A\"B", "A\tB", "Ä", "A{"};
    for (size_t i = 0; i < HR_COUNT(names); i++)
        assert_refused(f, STATUS_BAD_REQUEST, floppy_put(f, names[i], 1), "no Laser file name");
}

static void fills_the_disk_to_its_last_byte(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 500 * 126));
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "B", 124 * 126 + 1),
                   "needs 125 sectors, and 124");
    assert_done(f, floppy_put(f, "B", 124 * 126));
    floppy_expect(f, "B", 124 * 126);
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "C", 0), "0 are free");
}

static void fills_the_directory(void **state)
{
    struct floppy *f = *state;
    for (unsigned i = 0; i < 120; i++) {
        char name[8];
        text_format(name, sizeof name, "F%u", i);
        assert_done(f, floppy_put(f, name, 1));
    }
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "MORE", 1), "directory is full");
}

static void entries_beyond_the_end_stay_dead(void **state)
{
    struct floppy *f = *state;
    floppy_poke(f, 0, 16, BYTES("B:GHOST   \5\0"));
    assert_done(f, floppy_put(f, "A", 1));
    assert_int_equal(f->catalogue.file_count, 1);
}

static void undelete_restores_the_very_sectors(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "T", .content = BYTES(PROGRAM)));
    assert_done(f, EDIT(f, DOS_PUT, "D", .content = BYTES("text")));
    assert_done(f, floppy_put(f, "B", 300));
    struct disk before = disk_copy(&f->disk);
    const char *const names[] = {"T", "D", "B"};
    for (size_t i = 0; i < HR_COUNT(names); i++)
        assert_done(f, EDIT(f, DOS_REMOVE, .name = names[i]));
    assert_refused(f, STATUS_NOT_FOUND, GET(f, "B", .form = FORM_RAW), "was deleted");
    for (size_t i = 0; i < HR_COUNT(names); i++)
        assert_done(f, EDIT(f, DOS_UNDELETE, .name = names[i]));
    assert_true(disk_equal(&before, &f->disk));
    disk_free(&before);
}

static void undelete_refuses_what_was_overwritten(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 252));
    assert_done(f, floppy_put(f, "B", 252));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "A"));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "B"));
    assert_done(f, floppy_put(f, "C", 504));
    assert_refused(f, STATUS_DAMAGED, EDIT(f, DOS_UNDELETE, .name = "B"), "safely");
    /* Now B's sectors are free again, and its chain has the right length. */
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "C"));
    assert_done(f, floppy_put(f, "E", 1));
    assert_refused(f, STATUS_DAMAGED, EDIT(f, DOS_UNDELETE, .name = "B"), "written over");
}

static void undelete_takes_a_new_name(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 10));
    assert_done(f, floppy_put(f, "B", 10));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "A"));
    assert_done(f, EDIT(f, DOS_RENAME, "B", .new_name = "a"));
    assert_refused(f, STATUS_EXISTS, EDIT(f, DOS_UNDELETE, .name = "A"), "already on the disk");
    assert_done(f, EDIT(f, DOS_UNDELETE, "A", .new_name = "old"));
    assert_false(floppy_file(f, "OLD")->deleted);
}

static void attrib_sets_type_and_address(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 200));
    assert_done(f, EDIT(f, DOS_ATTRIB, "A", .type = "T", .start = "$7AE9"));
    assert_memory_equal(floppy_sector(f, 0).data, "T:A       \1\0\xE9\x7A\xB1\x7B", 16);
    assert_refused(f, STATUS_BAD_REQUEST, EDIT(f, DOS_ATTRIB, "A", .type = "BIN"), "type");
    assert_refused(f, STATUS_UNSUPPORTED, EDIT(f, DOS_ATTRIB, "A", .hidden = FLAG_ON), "hide");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(laser, takes_vz_files_with_each_magic),
        floppy_test(laser, a_binary_needs_an_address_that_fits),
        floppy_test(laser, text_becomes_a_data_file),
        floppy_test(laser, lists_basic),
        floppy_test(laser, refuses_names_that_the_dos_forbids),
        floppy_test(laser, fills_the_disk_to_its_last_byte),
        floppy_test(laser, fills_the_directory),
        floppy_test(laser, entries_beyond_the_end_stay_dead),
        floppy_test(laser, undelete_restores_the_very_sectors),
        floppy_test(laser, undelete_refuses_what_was_overwritten),
        floppy_test(laser, undelete_takes_a_new_name),
        floppy_test(laser, attrib_sets_type_and_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
