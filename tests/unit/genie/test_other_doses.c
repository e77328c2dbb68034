/* TRSDOS, LDOS and CP/M: their entries as the real systems want them, and copies between them. */
#include <string.h>

#include "genie_floppy.h"

/* Bytes from a sector of side 0, by its place on the track. */
static struct hr_span bytes_at(const struct floppy *floppy, uint8_t cylinder, uint8_t position,
                               size_t at, size_t size)
{
    struct place place = {cylinder, 0, position};
    return hr_span_at(hr_sector_data(disk_sector(&floppy->disk, place)), at, size);
}

#define assert_bytes(floppy, cylinder, position, at, literal)                               \
    assert_memory_equal(bytes_at(floppy, cylinder, position, at, sizeof(literal) - 1).data, \
                        literal, sizeof(literal) - 1)

static void ldos_keeps_its_system_slots_and_its_own_flags(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_LDOS);
    assert_int_equal(put(floppy, "A/DAT", 1600), 0x40);
    assert_bytes(floppy, 20, 2, 64, "\x10\x40\0\x40\0A       DAT\x96\x42\0\0\7\0\0\x21\xFF");
    assert_done(floppy, EDIT(floppy, DOS_SET_AUTO, .command = "A"));
    floppy_free(floppy);

    floppy = floppy_blank(BLANK_LSDOS);
    assert_refused(floppy, STATUS_UNSUPPORTED, EDIT(floppy, DOS_SET_AUTO, .command = "A"), "AUTO");
    floppy_free(floppy);
}

static void trsdos13_counts_full_sectors_and_keeps_data_marks(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_TRSDOS13);
    put(floppy, "A/DAT", 1600);
    assert_bytes(floppy, 17, 2, 0, "\x10\0\0\x40\0A       DAT\xEF\x5C\xEF\x5C\6\0\0\x63\xFF");
    const struct places *places = &floppy_file(floppy, "A/DAT")->places;
    assert_int_equal(disk_sector(&floppy->disk, places->items[0])->id.mark, HR_MARK_DELETED);
    assert_done(floppy, EDIT(floppy, DOS_ATTRIB, "A/DAT", .protected = FLAG_ON));
    assert_bytes(floppy, 17, 2, 16, "\xD3\x8F\xEF\x5C");
    floppy_free(floppy);
}

static void trsdos13_refuses_a_file_in_too_many_pieces(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_TRSDOS13);
    char name[] = "Fxx";
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < 30; i += 1 + pass) {
            name[1] = (char)('A' + i / 10);
            name[2] = (char)('0' + i % 10);
            assert_done(floppy, pass ? EDIT(floppy, DOS_REMOVE, .name = name)
                                     : floppy_put(floppy, name, 1));
        }
        if (!pass)
            put(floppy, "REST", (size_t)floppy->catalogue.free_bytes);
    }
    assert_refused(floppy, STATUS_DISK_FULL, floppy_put(floppy, "BIG", 14UL * 768), "14 pieces");
    put(floppy, "BIG", 13UL * 768);
    floppy_expect(floppy, "BIG", 13UL * 768);
    assert_clean(floppy);
    floppy_free(floppy);
}

static void cpm_entries_count_extents_and_records(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_CPM22X);
    put(floppy, "3:A.DAT", 65536 + 16384 + 130);
    assert_bytes(floppy, 3, 0, 32, "\3A       DAT\3\0\0\x80\2\3\4");
    assert_bytes(floppy, 3, 0, 64, "\3A       DAT\5\2\0\2\x12\x13\x14\x15\x16\0");
    assert_done(floppy, EDIT(floppy, DOS_RENAME, "3:a.dat", .new_name = "b/x"));
    assert_done(floppy, EDIT(floppy, DOS_ATTRIB, "B.X", .protected = FLAG_ON));
    assert_bytes(floppy, 3, 0, 64, "\0B       \xD8  \5");
    static const char *const bad[] = {"16:A", "A*", "NINELONGX", "A.LONG", ".COM", "A B", "Ä"};
    for (size_t i = 0; i < HR_COUNT(bad); i++)
        assert_refused(floppy, STATUS_BAD_REQUEST, floppy_put(floppy, bad[i], 1), "no CP/M name");
    floppy_free(floppy);
}

static void cpm_text_has_cr_lf_and_an_end_mark(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_HOLTE);
    assert_done(floppy,
                EDIT(floppy, DOS_PUT, .host_name = "read me.txt", .content = BYTES("a\nb\n")));
    assert_bytes(floppy, 2, 0, 32 + 1, "README  TXT\0\6\0\1\3\0\0");
    struct place first = floppy_file(floppy, "README.TXT")->places.items[0];
    assert_memory_equal(disk_sector(&floppy->disk, first)->data, "a\r\nb\r\n\x1A\x1A", 8);
    assert_done(floppy, GET(floppy, "README.TXT", .form = FORM_TEXT));
    assert_content(floppy, BYTES("a\nb\n"));
    put(floppy, "P.COM", 300);
    assert_refused(floppy, STATUS_UNSUPPORTED, GET(floppy, "P.COM", .form = FORM_TEXT), "not text");
    floppy_free(floppy);
}

static void poke_cpm(struct floppy *floppy, size_t at, struct hr_span bytes)
{
    struct place place = {2, 0, 0};
    uint8_t data[512];
    memcpy(data, disk_sector(&floppy->disk, place)->data, sizeof data);
    memcpy(data + at, bytes.data, bytes.size);
    disk_write(&floppy->disk, place, HR_MARK_KEEP, data);
    floppy_relist(floppy);
}

static void cpm_damage_is_named_and_stops_writing(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_HOLTE);
    for (char name[] = "A"; *name <= 'J'; ++*name)
        put(floppy, name, 5000);
    poke_cpm(floppy, 32 + 18, BYTES("\0")); /* a gap in A */
    assert_refused(floppy, STATUS_DAMAGED, GET(floppy, .name = "A"), "only 2048 of its 5000 bytes");
    poke_cpm(floppy, 64, BYTES("\x77"));
    assert_fault(floppy, "directory", "1 of the directory's entries");
    assert_refused(floppy, STATUS_UNSUPPORTED, floppy_put(floppy, "N", 1), "cannot be read");
    floppy_expect(floppy, "C", 5000);
    floppy_free(floppy);
}

static void cpm_takes_no_deleted_data_for_directory(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_HOLTE);
    uint8_t block[512];
    memset(block, 0xE5, sizeof block);
    memset(block, 'x', 32);
    disk_write(&floppy->disk, (struct place){2, 0, 8}, HR_MARK_KEEP, block);
    disk_write(&floppy->disk, (struct place){2, 0, 9}, HR_MARK_KEEP, block);
    poke_cpm(floppy, 32, BYTES("\0FIRST      \0\0\0\1\2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"));
    long total = floppy->catalogue.total_bytes;
    for (char name[] = "A"; *name <= 'J'; ++*name)
        put(floppy, name, 100);

    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "FIRST"));
    assert_clean(floppy);
    assert_int_equal(floppy->catalogue.total_bytes, total);
    put(floppy, "NEXT", 100);
    floppy_free(floppy);
}

static void cpm_of_one_side_is_only_read_on_a_disk_of_two(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_MONTEZUMA);
    put(floppy, "A", 100);
    struct disk first_side = disk_copy(&floppy->disk);
    const struct track *blank = disk_track(&first_side, 9, 0),
                       *used = disk_track(&first_side, 2, 0);

    disk_format(&floppy->disk, 2, 1, blank->sectors, blank->count);
    floppy_relist(floppy);
    assert_int_equal(floppy->catalogue.fault_count, 0);
    assert_refused(floppy, STATUS_UNSUPPORTED, floppy_put(floppy, "B", 1), "both of its sides");

    disk_format(&floppy->disk, 3, 1, used->sectors, used->count);
    floppy_relist(floppy);
    assert_fault(floppy, "directory", "may come out wrong");
    floppy_expect(floppy, "A", 100);
    disk_free(&first_side);
    floppy_free(floppy);
}

static void cpm_dates_are_read_and_copied(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_blank(BLANK_HOLTE);
    poke_cpm(floppy, 96 + 1, BYTES("\1\0\0\0\x6E\1\x23\x59"));
    assert_string_equal(floppy_file(floppy, "KEEP")->created, "1978-01-01T00:00:00");
    struct disk source = disk_copy(&floppy->disk);
    assert_done(floppy, EDIT(floppy, DOS_COPY, "KEEP", .new_name = "TWO", .source = &source));
    assert_string_equal(floppy_file(floppy, "TWO")->updated, "1979-01-01T23:59:00");
    disk_free(&source);
    floppy_free(floppy);
}

static struct floppy *any_genie_disk(enum blank blank)
{
    return blank < BLANK_COUNT ? floppy_blank(blank) : floppy_new(HR_GENIE, NULL);
}

static void a_file_goes_from_any_dos_to_any_other(void **state)
{
    (void)state;
    for (enum blank from = 0; from <= BLANK_COUNT; from++) {
        struct floppy *source = any_genie_disk(from);
        put(source, "FILE", 7001);
        assert_done(source,
                    EDIT(source, DOS_ATTRIB, "FILE", .protected = FLAG_ON, .hidden = FLAG_ON));
        for (enum blank to = 0; to <= BLANK_COUNT; to++) {
            struct floppy *target = any_genie_disk(to);
            assert_done(target, EDIT(target, DOS_COPY, "FILE", .source = &source->disk));
            floppy_expect(target, "FILE", 7001);
            const struct dos_file *copy = floppy_file(target, "FILE");
            assert_true(copy->protected && copy->hidden);
            assert_clean(target);
            floppy_free(target);
        }
        floppy_free(source);
    }
}

static void a_real_date_survives_in_what_each_dos_can_hold(void **state)
{
    (void)state;
    struct floppy *source = floppy_from_corpus("genie/ldos-531.dsk");
    struct floppy *genie = floppy_new(HR_GENIE, NULL), *ldos = floppy_blank(BLANK_LDOS);
    struct floppy *model3 = floppy_blank(BLANK_TRSDOS13), *cpm = floppy_blank(BLANK_LOWE);
    assert_done(genie, EDIT(genie, DOS_COPY, "PR/FLT", .source = &source->disk));
    assert_done(ldos, EDIT(ldos, DOS_COPY, "PR/FLT", .source = &genie->disk));
    assert_string_equal(floppy_file(ldos, "PR/FLT")->updated, "1991-07-26T00:00:00");
    assert_done(model3, EDIT(model3, DOS_COPY, "PR/FLT", .source = &ldos->disk));
    assert_contains(floppy_file(model3, "PR/FLT")->detail, "dated 07/91");
    assert_done(cpm, EDIT(cpm, DOS_COPY, "PR/FLT", .source = &model3->disk));
    assert_int_equal(floppy_file(cpm, "PR.FLT")->digest, floppy_file(source, "PR/FLT")->digest);
    struct floppy *all[] = {source, genie, ldos, model3, cpm};
    for (size_t i = 0; i < HR_COUNT(all); i++)
        floppy_free(all[i]);
}

static void real_disks_of_trsdos13_and_cpm_are_listed(void **state)
{
    (void)state;
    struct floppy *floppy = floppy_from_corpus("genie/tdos13a.dsk");
    assert_string_equal(floppy->catalogue.dos, "TRSDOS 1.3");
    assert_int_equal(floppy_file(floppy, "HERZ50/BLD")->size, 40);
    assert_contains(floppy_file(floppy, "BASIC/CMD")->detail, "runs from");
    assert_clean(floppy);
    floppy_free(floppy);

    floppy = floppy_from_corpus("genie/g3s_f11.imd");
    assert_int_equal(floppy->system, HR_GENIE);
    assert_string_equal(floppy->catalogue.dos, "CP/M 2.2X");
    floppy_free(floppy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ldos_keeps_its_system_slots_and_its_own_flags),
        cmocka_unit_test(trsdos13_counts_full_sectors_and_keeps_data_marks),
        cmocka_unit_test(trsdos13_refuses_a_file_in_too_many_pieces),
        cmocka_unit_test(cpm_entries_count_extents_and_records),
        cmocka_unit_test(cpm_text_has_cr_lf_and_an_end_mark),
        cmocka_unit_test(cpm_damage_is_named_and_stops_writing),
        cmocka_unit_test(cpm_takes_no_deleted_data_for_directory),
        cmocka_unit_test(cpm_of_one_side_is_only_read_on_a_disk_of_two),
        cmocka_unit_test(cpm_dates_are_read_and_copied),
        cmocka_unit_test(a_file_goes_from_any_dos_to_any_other),
        cmocka_unit_test(a_real_date_survives_in_what_each_dos_can_hold),
        cmocka_unit_test(real_disks_of_trsdos13_and_cpm_are_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
