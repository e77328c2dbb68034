/* The TI-99: records, host files, subdirectories and damage. */
#include <string.h>

#include "floppy.h"
#include "text.h"

enum {
    INDEX = 1,
    DESCRIPTOR = 2,
    DATA = 34,
    CLUSTERS = 0x1C,
    MAP = 0x38,
};

static void formats_as_the_disk_manager_does(void **state)
{
    struct floppy *f = *state;
    assert_memory_equal(floppy_sector(f, 0).data,
                        "MYDISK1   \x01\x68\x09"
                        "DSK \x28\1\1",
                        20);
    assert_memory_equal(floppy_sector(f, 0).data + MAP + 44, "\0\xFF", 2);
    assert_int_equal(f->catalogue.free_bytes, 358 * 256);
}

static void text_becomes_variable_records(void **state)
{
    struct floppy *f = *state;
    assert_done(
        f, EDIT(f, DOS_PUT, .host_name = "read.me.txt", .content = BYTES("ONE\r\n\r\nTWO\u240D")));
    assert_memory_equal(floppy_sector(f, DESCRIPTOR).data, "README    \0\0\x80\3\0\1\x0A\x50\1\0",
                        20);
    assert_memory_equal(floppy_sector(f, DATA).data, "\3ONE\0\4TWO\r\xFF", 11);
    assert_done(f, GET(f, "readme", .form = FORM_TEXT));
    assert_content(f, BYTES("ONE\n\nTWO\u240D\n"));
    assert_refused(f, STATUS_BAD_REQUEST,
                   EDIT(f, DOS_PUT, "A", .type = "dv3", .content = BYTES("abc\nabcd")),
                   "line 2 has 4");
}

static void every_record_length_round_trips(void **state)
{
    struct floppy *f = *state;
    struct dice dice = {1};
    struct hr_writer text = buffer_new();
    for (unsigned i = 0; i < 2 * 255; i++) {
        unsigned length = 1 + i / 2;
        char type[16];
        text_format(type, sizeof type, "DIS/%s %u", i % 2 ? "VAR" : "FIX", length);
        text.size = 0;
        for (unsigned line = 0; line < 9; line++) {
            hr_put_fill(&text, 'x', dice_roll(&dice, 2) ? length : dice_roll(&dice, length));
            hr_put_u8(&text, '\n');
        }
        assert_done(
            f, EDIT(f, DOS_PUT, "A", .content = hr_written(&text), .type = type, .replace = true));
        assert_done(f, GET(f, "A", .form = FORM_TEXT));
        assert_content(f, hr_written(&text));
    }
    buffer_free(&text);
}

static void packs_fixed_records_that_have_no_line_ends(void **state)
{
    struct floppy *f = *state;
    char records[4 * 80];
    memset(records, 'A', sizeof records);
    assert_done(
        f, EDIT(f, DOS_PUT, "OBJ", .content = hr_span_of(records, sizeof records), .type = "DF80"));
    assert_int_equal(floppy_file(f, "OBJ")->records, 4);
    assert_memory_equal(floppy_sector(f, DATA).data + 239, "A\0", 2);
}

static void refuses_wrong_types_and_names(void **state)
{
    struct floppy *f = *state;
    const char *const types[] = {"", "DIS/VAR 0", "DIS/VAR 256", "PROGRAM 80", "DV80x", "B"};
    for (size_t i = 0; i < HR_COUNT(types); i++)
        assert_refused(f, STATUS_BAD_REQUEST, EDIT(f, DOS_PUT, "A", .type = types[i]),
                       "no TI file type");
    const char *const names[] = {"", "ELEVENCHARS", "A B", "A ", "A.B", ".A", "A.", "../A", "Ä"};
    for (size_t i = 0; i < HR_COUNT(names); i++)
        assert_refused(f, STATUS_BAD_REQUEST, floppy_put(f, names[i], 1), "no TI file name");
    assert_refused(f, STATUS_BAD_REQUEST,
                   EDIT(f, DOS_PUT, "A", .type = "IV80", .content = BYTES("\x7F\1")),
                   "variable records");
}

static void host_files_carry_everything(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "A/b", .content = BYTES("text"), .protected = FLAG_ON));
    floppy_poke(f, DESCRIPTOR, 0x14, BYTES("\x60\x6B\x1D\x6F\0\0\xA8\x61"));
    assert_string_equal(floppy_file(f, "A/b")->created, "2014-11-15T12:03:22");
    assert_string_equal(floppy_file(f, "A/b")->updated, "1984-03-01T00:00:00");
    assert_done(f, GET(f, .name = "A/b"));
    assert_string_equal(f->got.host_name, "A_b.tfi");

    struct hr_writer v9t9 = buffer_new();
    hr_put_span(&v9t9, hr_span_at(floppy_sector(f, DESCRIPTOR), 0, CLUSTERS));
    hr_put_fill(&v9t9, 0, 128 - CLUSTERS);
    hr_put_span(&v9t9, floppy_sector(f, DATA));
    const struct hr_span hosts[] = {hr_written(&f->content), hr_written(&v9t9),
                                    hr_span_of(f->content.data, 128 + 5)};
    for (size_t i = 0; i < HR_COUNT(hosts); i++) {
        struct floppy *other = floppy_new(HR_TI99, NULL);
        assert_done(other, EDIT(other, DOS_PUT, .content = hosts[i], .host_name = "x"));
        assert_true(disk_equal(&other->disk, &f->disk));
        floppy_free(other);
    }
    assert_refused(f, STATUS_BAD_REQUEST,
                   EDIT(f, DOS_PUT, "B", .content = hr_span_of(f->content.data, 130)), "cut short");
    buffer_free(&v9t9);
}

static void keeps_the_index_sorted_and_ended(void **state)
{
    struct floppy *f = *state;
    for (unsigned i = 0; i < 127; i++) {
        char name[8];
        text_format(name, sizeof name, "F%u", i * 50 % 127);
        assert_done(f, floppy_put(f, name, 1));
    }
    for (size_t i = 1; i < 127; i++)
        assert_true(strcmp(f->catalogue.files[i - 1].name, f->catalogue.files[i].name) < 0);
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "MORE", 1), "directory is full");
    assert_done(f, EDIT(f, DOS_RENAME, "F0", .new_name = "Z"));
    assert_string_equal(f->catalogue.files[126].name, "Z");
}

static void fills_every_sector(void **state)
{
    struct floppy *f = *state;
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "A", 357 * 256 + 1), "359 sectors, and 358");
    assert_done(f, floppy_put(f, "A", 357 * 256));
    floppy_expect(f, "A", 357 * 256);
}

static void a_file_has_at_most_76_pieces(void **state)
{
    struct floppy *f = *state;
    uint8_t comb[45];
    memset(comb, 0x55, sizeof comb);
    floppy_poke(f, 0, MAP, hr_span_of(comb, sizeof comb));
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "A", 77 * 256), "pieces");
    assert_done(f, floppy_put(f, "A", 76 * 256));
    floppy_expect(f, "A", 76 * 256);
}

static void clusters_of_large_disks_count_units(void **state)
{
    struct floppy *f = *state;
    disk_free(&f->disk);
    assert_done(f, dos_format(HR_TI99, "DS-HD-80", "", &f->disk, &f->error));
    assert_refused(f, STATUS_DISK_FULL, floppy_put(f, "A", 4097 * 256), "only 4096");
    assert_done(f, floppy_put(f, "A", 4096 * 256));
    assert_memory_equal(floppy_sector(f, 4).data + CLUSTERS, "\x09\xF0\xFF", 3);
    assert_done(f, floppy_put(f, "B", 257));
    floppy_expect(f, "B", 257);
    assert_int_equal(f->catalogue.fault_count, 0);
}

static void lists_subdirectories(void **state)
{
    struct floppy *f = *state;
    static const uint8_t empty[256];
    floppy_poke(f, 0, 0x14, BYTES("junk\1\2\3\4\5\6\0\x09"));
    floppy_poke(f, 0, 0x20, BYTES("GAMES     \0\x08"));
    floppy_poke(f, 0, MAP + 1, BYTES("\1"));
    floppy_poke(f, 8, 0, hr_span_of(empty, sizeof empty));
    assert_int_equal(f->catalogue.file_count, 1);
    assert_true(floppy_file(f, "GAMES")->directory);
    assert_done(f, floppy_put(f, "GAMES.A", 300));
    assert_int_equal(hr_u16be_at(floppy_sector(f, 8), 0), DESCRIPTOR);
    floppy_expect(f, "GAMES.A", 300);
    assert_refused(f, STATUS_UNSUPPORTED, EDIT(f, DOS_REMOVE, .name = "GAMES"), "directory");
    assert_done(f, EDIT(f, DOS_RENAME, "games.a", .new_name = "A"));
    assert_int_equal(hr_u16be_at(floppy_sector(f, INDEX), 0), DESCRIPTOR);
    assert_int_equal(f->catalogue.fault_count, 0);
}

static void salvage_has_zeros_for_a_missing_sector(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 700));
    floppy_spoil(f, DATA + 1, HR_BAD_ID);
    assert_refused(f, STATUS_DAMAGED, GET(f, .name = "A"), "track 3 sector 8 is missing");
    assert_done(f, GET(f, "A", FORM_RAW, .salvage = true));
    assert_int_equal(hr_u32_at(hr_written(&f->content), 256), 0);
    assert_memory_equal(f->content.data + 512, floppy_sector(f, DATA + 2).data, 700 - 512);
}

static void finds_broken_clusters_and_indexes(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 700));
    assert_done(f, floppy_put(f, "B", 700));
    floppy_poke(f, DESCRIPTOR, CLUSTERS, BYTES("\x67\x21\0"));
    assert_true(floppy_has_fault(f, "chain", "off the disk"));
    floppy_poke(f, DESCRIPTOR, CLUSTERS, BYTES("\x22\x10\0\x24\0\0"));
    assert_true(floppy_has_fault(f, "chain", "out of order"));
    floppy_poke(f, DESCRIPTOR, CLUSTERS, BYTES("\x02\x20\0\0\0\0"));
    assert_refused(f, STATUS_DAMAGED, EDIT(f, DOS_RENAME, "B", .new_name = "C"), "another file");
    floppy_poke(f, INDEX, 0, BYTES("\0\3\0\2\x7F\0"));
    assert_true(floppy_has_fault(f, "directory", "out of order"));
    assert_refused(f, STATUS_UNSUPPORTED, floppy_put(f, "C", 1), "sector 32512");
}

static void an_overrunning_record_needs_salvage(void **state)
{
    struct floppy *f = *state;
    assert_done(f, EDIT(f, DOS_PUT, "A", .content = BYTES("one\ntwo\n")));
    floppy_poke(f, DATA, 4, BYTES("\x50"));
    assert_refused(f, STATUS_DAMAGED, GET(f, "A", .form = FORM_TEXT), "overruns");
    assert_done(f, GET(f, "A", FORM_TEXT, .salvage = true));
    assert_content(f, BYTES("one\n"));
    assert_contains(f->got.warning, "overruns");
}

static void an_overwritten_file_is_not_offered_for_undelete(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 256));
    assert_done(f, floppy_put(f, "B", 256));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "A"));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "B"));
    assert_true(floppy_file(f, "B")->deleted);
    assert_done(f, floppy_put(f, "C", 512));
    assert_done(f, EDIT(f, DOS_REMOVE, .name = "C"));
    assert_done(f, floppy_put(f, "D", 256));
    assert_refused(f, STATUS_NOT_FOUND, EDIT(f, DOS_UNDELETE, .name = "B"), "no deleted file");
}

static void geometry_comes_from_the_tracks_if_sector_0_has_none(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 80000));
    floppy_poke(f, 0, 0x11, BYTES("\0\0\0"));
    floppy_expect(f, "A", 80000);
    assert_int_equal(f->catalogue.fault_count, 0);
}

static void finds_a_double_stepped_disk(void **state)
{
    struct floppy *f = *state;
    assert_done(f, floppy_put(f, "A", 80000));
    struct disk wide = {0};
    for (unsigned cylinder = 0; cylinder < f->disk.cylinders; cylinder++) {
        const struct track *track = disk_track(&f->disk, cylinder, 0);
        disk_format(&wide, 2 * cylinder, 0, track->sectors, track->count);
    }
    disk_free(&f->disk);
    f->disk = wide;
    floppy_relist(f);
    floppy_expect(f, "A", 80000);
    assert_int_equal(f->catalogue.fault_count, 0);
}

/* 127 files that each claim the whole disk. */
static void endless_crossings_are_cut_short(void **state)
{
    struct floppy *f = *state;
    disk_free(&f->disk);
    assert_done(f, dos_format(HR_TI99, "ds-dd-40", "", &f->disk, &f->error));
    assert_done(f, floppy_put(f, "A", 1400 * 256));
    uint8_t index[2 * 127] = {0};
    for (size_t i = 1; i < sizeof index; i += 2)
        index[i] = DESCRIPTOR;
    floppy_poke(f, INDEX, 0, hr_span_of(index, sizeof index));
    assert_refused(f, STATUS_UNSUPPORTED, floppy_put(f, "B", 1), "cross too often");
    floppy_expect(f, "A", 1400 * 256);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(ti99, formats_as_the_disk_manager_does),
        floppy_test(ti99, text_becomes_variable_records),
        floppy_test(ti99, every_record_length_round_trips),
        floppy_test(ti99, packs_fixed_records_that_have_no_line_ends),
        floppy_test(ti99, refuses_wrong_types_and_names),
        floppy_test(ti99, host_files_carry_everything),
        floppy_test(ti99, keeps_the_index_sorted_and_ended),
        floppy_test(ti99, fills_every_sector),
        floppy_test(ti99, a_file_has_at_most_76_pieces),
        floppy_test(ti99, clusters_of_large_disks_count_units),
        floppy_test(ti99, lists_subdirectories),
        floppy_test(ti99, salvage_has_zeros_for_a_missing_sector),
        floppy_test(ti99, finds_broken_clusters_and_indexes),
        floppy_test(ti99, an_overrunning_record_needs_salvage),
        floppy_test(ti99, an_overwritten_file_is_not_offered_for_undelete),
        floppy_test(ti99, geometry_comes_from_the_tracks_if_sector_0_has_none),
        floppy_test(ti99, finds_a_double_stepped_disk),
        floppy_test(ti99, endless_crossings_are_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
