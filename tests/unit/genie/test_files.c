#include "genie_floppy.h"

#include <stdio.h>

static void sizes_round_the_end_of_a_sector_are_kept(void **state)
{
    struct floppy *floppy = *state;
    static const size_t sizes[] = {0, 1, 255, 256, 257, GRANULE, GRANULE + 1, 33 * GRANULE};
    for (size_t i = 0; i < HR_COUNT(sizes); i++) {
        const char name[] = {(char)('A' + i), 0};
        put(floppy, name, sizes[i]);
        floppy_expect(floppy, name, sizes[i]);
        assert_int_equal(floppy_file(floppy, name)->sectors,
                         (sizes[i] + GRANULE - 1) / GRANULE * 5);
    }
    assert_clean(floppy);
}

/* The entry and the hash are those that G-DOS 2.1b wrote for the same file. */
static void an_entry_is_as_the_dos_writes_it(void **state)
{
    struct floppy *floppy = *state;
    static const uint8_t expected[] =
        "\x10\x20\0\xa7\0B       CMD\x96\x42\x96\x42\x22\0\0\x26\xff\xff\xff\xff\xff\xff\xff\xff";
    put(floppy, "b/cmd", 33 * 256 + 167);
    unsigned slot = floppy_file(floppy, "B/CMD")->entry;
    for (size_t i = 0; i < 32; i++)
        assert_int_equal(peek_entry(floppy, slot, i), expected[i]);
    assert_int_equal(peek(floppy, HIT_AT, slot), 0x4B);
    assert_true(slot >= 0x80); /* clear of the system files' slots */
    for (unsigned r = 0; r < 10; r++)
        assert_int_equal(disk_find(&floppy->disk, 17, 0, r, NULL)->id.mark, HR_MARK_FA);
}

/* Checks the links and hashes of a file's entries, and counts them. */
static unsigned count_entries(const struct floppy *floppy, unsigned slot, uint8_t hash)
{
    for (unsigned count = 1;; count++) {
        assert_int_equal(peek(floppy, HIT_AT, slot), hash);
        if (peek_entry(floppy, slot, 0x1E) != 0xFE)
            return count;
        unsigned next = peek_entry(floppy, slot, 0x1F);
        assert_int_equal(peek_entry(floppy, next, 0), hash ? 0x90 : 0x80);
        assert_int_equal(peek_entry(floppy, next, 1), slot);
        slot = next;
    }
}

static void extension_entries_follow_their_file(void **state)
{
    struct floppy *floppy = *state;
    fragment(floppy, 13);
    size_t size = 13 * GRANULE - 7;
    put(floppy, "B/CMD", size);
    unsigned slot = floppy_file(floppy, "B/CMD")->entry;
    assert_int_equal(count_entries(floppy, slot, 0x4B), 4);

    struct dos_edit rename = {.verb = DOS_RENAME, .name = "B/CMD", .new_name = "c.bas"};
    assert_done(floppy, floppy_edit(floppy, rename));
    assert_int_equal(count_entries(floppy, slot, 0x55), 4);

    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "C/BAS"));
    assert_int_equal(count_entries(floppy, slot, 0), 4);
    assert_clean(floppy);
    assert_int_equal(floppy->catalogue.free_bytes, 13 * GRANULE);

    assert_done(floppy, EDIT(floppy, DOS_UNDELETE, "C/BAS", .new_name = "B/CMD"));
    assert_int_equal(count_entries(floppy, slot, 0x4B), 4);
    floppy_expect(floppy, "B/CMD", size);
    assert_clean(floppy);
}

static void a_full_directory_is_refused(void **state)
{
    struct floppy *floppy = *state;
    char name[DOS_NAME_SIZE];
    for (unsigned i = 0; i < 62; i++) {
        snprintf(name, sizeof name, "F%u", i);
        put(floppy, name, 0);
    }
    assert_refused(floppy, STATUS_DISK_FULL, floppy_put(floppy, "MORE", 0),
                   "the directory is full");
    assert_clean(floppy);
}

static void a_deleted_file_is_spared_until_its_room_is_needed(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "OLD", 5000);
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "OLD"));
    put(floppy, "NEW", 6000);
    assert_done(floppy, EDIT(floppy, DOS_UNDELETE, .name = "OLD"));
    floppy_expect(floppy, "OLD", 5000);

    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "OLD"));
    put(floppy, "ALL", 72 * GRANULE);
    assert_status(STATUS_DAMAGED, EDIT(floppy, DOS_UNDELETE, .name = "OLD"), &floppy->error);
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "ALL"));
    assert_status(STATUS_NOT_FOUND, EDIT(floppy, DOS_UNDELETE, .name = "OLD"), &floppy->error);
}

static void undelete_gives_the_last_file_of_a_name(void **state)
{
    struct floppy *floppy = *state;
    for (size_t size = 100; size <= 300; size += 100) {
        put(floppy, "A", size);
        assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "A"));
    }
    assert_done(floppy, EDIT(floppy, DOS_UNDELETE, .name = "A"));
    floppy_expect(floppy, "A", 300);
}

static void protection_is_what_the_dos_enforces(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 1);
    struct dos_edit attrib = {
        .verb = DOS_ATTRIB, .name = "A", .protected = FLAG_ON, .hidden = FLAG_ON};
    assert_done(floppy, floppy_edit(floppy, attrib));
    const struct dos_file *file = floppy_file(floppy, "A");
    assert_true(file->protected && file->hidden);
    assert_string_equal(file->detail, "access level 5 (read), update password, updated");
    assert_int_equal(peek_entry(floppy, file->entry, 0), 0x1D);
    assert_int_equal(peek_entry(floppy, file->entry, 0x10), 0xE0);
    assert_status(STATUS_WRITE_PROTECTED, EDIT(floppy, DOS_REMOVE, .name = "A"), &floppy->error);

    attrib.protected = attrib.hidden = FLAG_OFF;
    assert_done(floppy, floppy_edit(floppy, attrib));
    assert_int_equal(peek_entry(floppy, floppy_file(floppy, "A")->entry, 0), 0x10);
    attrib.type = "CMD";
    assert_status(STATUS_UNSUPPORTED, floppy_edit(floppy, attrib), &floppy->error);
    assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = "A"));
}

static void the_directory_cannot_be_removed(void **state)
{
    struct floppy *floppy = *state;
    struct dos_edit edit = {.verb = DOS_ATTRIB, .name = "INHALT/SYS", .protected = FLAG_OFF};
    assert_done(floppy, floppy_edit(floppy, edit));
    assert_refused(floppy, STATUS_WRITE_PROTECTED, EDIT(floppy, DOS_REMOVE, .name = edit.name),
                   "which the disk needs");
}

static void the_catalogue_has_what_the_dos_records(void **state)
{
    struct floppy *floppy = *state;
    static const uint8_t program[] = {5, 1, 'X', 1, 5, 0x00, 0x52, 1, 2, 3, 2, 2, 0x01, 0x52};
    assert_done(floppy,
                EDIT(floppy, DOS_PUT, "P/CMD", .content = hr_span_of(program, sizeof program)));
    unsigned slot = floppy_file(floppy, "P/CMD")->entry;
    poke_entry(floppy, slot, 1, 0xC0 | 24);
    poke_entry(floppy, slot, 2, 0x4C);
    poke_entry(floppy, slot, 4, 4);
    for (size_t i = 0; i < 5; i++)
        poke(floppy, GAT_AT, 0xE0 + i, (uint8_t) "DO X\r"[i]);

    const struct dos_file *file = floppy_file(floppy, "P/CMD");
    assert_string_equal(file->type, "CMD");
    assert_string_equal(file->created, "1984-12-24");
    assert_string_equal(file->detail, "keeps its space, cannot grow, runs from 5201h");
    assert_int_equal(file->start, 0x5200);
    assert_int_equal(file->end, 0x5203);
    assert_int_equal(file->record_length, 4);
    assert_int_equal(file->records, 4);
    assert_string_equal(floppy->catalogue.automatic, "DO X");
    assert_string_equal(floppy->catalogue.date, "00.00.00");
}

static void trsdos_and_ldos_disks_are_told_from_gdos(void **state)
{
    struct floppy *floppy = *state;
    put(floppy, "A", 3000);
    unsigned slot = floppy_file(floppy, "A")->entry;
    poke_entry(floppy, slot, 1, 7);
    poke_entry(floppy, slot, 2, 26 << 3 | 3);
    poke_entry(floppy, 1, 5, 'D');
    poke(floppy, GAT_AT, 0xCB, 0x21);
    assert_string_equal(floppy->catalogue.dos, "TRSDOS");
    poke(floppy, GAT_AT, 0xCB, 0x51);
    assert_string_equal(floppy_file(floppy, "A")->updated, "1983-07-26");
    floppy_expect(floppy, "A", 3000);
    assert_string_equal(floppy->catalogue.dos, "LDOS");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        genie_test(sizes_round_the_end_of_a_sector_are_kept),
        genie_test(an_entry_is_as_the_dos_writes_it),
        genie_test(extension_entries_follow_their_file),
        genie_test(a_full_directory_is_refused),
        genie_test(a_deleted_file_is_spared_until_its_room_is_needed),
        genie_test(undelete_gives_the_last_file_of_a_name),
        genie_test(protection_is_what_the_dos_enforces),
        genie_test(the_directory_cannot_be_removed),
        genie_test(the_catalogue_has_what_the_dos_records),
        genie_test(trsdos_and_ldos_disks_are_told_from_gdos),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
