#include "floppy.h"

#include <stdio.h>

static void sizes_round_the_end_of_a_sector_are_kept(void **state)
{
    struct floppy *floppy = *state;
    static const size_t sizes[] = {0, 1, 255, 256, 257, GRANULE, GRANULE + 1, 33 * GRANULE};
    for (size_t i = 0; i < HR_COUNT(sizes); i++) {
        const char name[] = {(char)('A' + i), 0};
        assert_ok(floppy_put(floppy, name, sizes[i]), &floppy->error);
        assert_intact(floppy, name, sizes[i]);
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
    assert_ok(floppy_put(floppy, "b/cmd", 33 * 256 + 167), &floppy->error);
    unsigned slot = floppy_file(floppy, "B/CMD")->entry;
    for (size_t i = 0; i < 32; i++)
        assert_int_equal(floppy_peek_entry(floppy, slot, i), expected[i]);
    assert_int_equal(floppy_peek(floppy, HIT_AT, slot), 0x4B);
    assert_true(slot >= 0x80); /* clear of the system files' slots */
    for (unsigned r = 0; r < 10; r++)
        assert_int_equal(disk_find(&floppy->disk, 17, 0, r, NULL)->id.mark, HR_MARK_FA);
}

/* Checks the links and hashes of a file's entries, and counts them. */
static unsigned count_entries(const struct floppy *floppy, unsigned slot, uint8_t hash)
{
    for (unsigned count = 1;; count++) {
        assert_int_equal(floppy_peek(floppy, HIT_AT, slot), hash);
        if (floppy_peek_entry(floppy, slot, 0x1E) != 0xFE)
            return count;
        unsigned next = floppy_peek_entry(floppy, slot, 0x1F);
        assert_int_equal(floppy_peek_entry(floppy, next, 0), hash ? 0x90 : 0x80);
        assert_int_equal(floppy_peek_entry(floppy, next, 1), slot);
        slot = next;
    }
}

static void extension_entries_follow_their_file(void **state)
{
    struct floppy *floppy = *state;
    floppy_fragment(floppy, 13);
    size_t size = 13 * GRANULE - 7;
    assert_ok(floppy_put(floppy, "B/CMD", size), &floppy->error);
    unsigned slot = floppy_file(floppy, "B/CMD")->entry;
    assert_int_equal(count_entries(floppy, slot, 0x4B), 4);

    struct dos_edit rename = {.verb = DOS_RENAME, .name = "B/CMD", .new_name = "c.bas"};
    assert_ok(floppy_edit(floppy, rename), &floppy->error);
    assert_int_equal(count_entries(floppy, slot, 0x55), 4);

    assert_ok(floppy_do(floppy, DOS_REMOVE, "C/BAS"), &floppy->error);
    assert_int_equal(count_entries(floppy, slot, 0), 4);
    assert_clean(floppy);
    assert_int_equal(floppy->catalogue.free_bytes, 13 * GRANULE);

    assert_ok(floppy_do(floppy, DOS_UNDELETE, "C/BAS"), &floppy->error);
    assert_int_equal(count_entries(floppy, slot, 0x55), 4);
    assert_intact(floppy, "C/BAS", size);
    assert_clean(floppy);
}

static void a_full_directory_is_refused(void **state)
{
    struct floppy *floppy = *state;
    char name[DOS_NAME_SIZE];
    for (unsigned i = 0; i < 62; i++) {
        snprintf(name, sizeof name, "F%u", i);
        assert_ok(floppy_put(floppy, name, 0), &floppy->error);
    }
    assert_status(STATUS_DISK_FULL, floppy_put(floppy, "MORE", 0), &floppy->error);
    assert_contains(floppy->error.message, "the directory is full");
    assert_clean(floppy);
}

static void a_deleted_file_is_spared_until_its_room_is_needed(void **state)
{
    struct floppy *floppy = *state;
    assert_ok(floppy_put(floppy, "OLD", 5000), &floppy->error);
    assert_ok(floppy_do(floppy, DOS_REMOVE, "OLD"), &floppy->error);
    assert_ok(floppy_put(floppy, "NEW", 6000), &floppy->error);
    assert_ok(floppy_do(floppy, DOS_UNDELETE, "OLD"), &floppy->error);
    assert_intact(floppy, "OLD", 5000);

    assert_ok(floppy_do(floppy, DOS_REMOVE, "OLD"), &floppy->error);
    assert_ok(floppy_put(floppy, "ALL", 72 * GRANULE), &floppy->error);
    assert_status(STATUS_DAMAGED, floppy_do(floppy, DOS_UNDELETE, "OLD"), &floppy->error);
    assert_ok(floppy_do(floppy, DOS_REMOVE, "ALL"), &floppy->error);
    assert_status(STATUS_NOT_FOUND, floppy_do(floppy, DOS_UNDELETE, "OLD"), &floppy->error);
}

static void undelete_gives_the_last_file_of_a_name(void **state)
{
    struct floppy *floppy = *state;
    for (size_t size = 100; size <= 300; size += 100) {
        assert_ok(floppy_put(floppy, "A", size), &floppy->error);
        assert_ok(floppy_do(floppy, DOS_REMOVE, "A"), &floppy->error);
    }
    assert_ok(floppy_do(floppy, DOS_UNDELETE, "A"), &floppy->error);
    assert_intact(floppy, "A", 300);
}

static void protection_is_what_the_dos_enforces(void **state)
{
    struct floppy *floppy = *state;
    assert_ok(floppy_put(floppy, "A", 1), &floppy->error);
    struct dos_edit attrib = {
        .verb = DOS_ATTRIB, .name = "A", .protected = SETTING_ON, .hidden = SETTING_ON};
    assert_ok(floppy_edit(floppy, attrib), &floppy->error);
    const struct dos_file *file = floppy_file(floppy, "A");
    assert_true(file->protected && file->hidden);
    assert_string_equal(file->detail, "access level 5 (read), update password, updated");
    assert_int_equal(floppy_peek_entry(floppy, file->entry, 0), 0x1D);
    assert_int_equal(floppy_peek_entry(floppy, file->entry, 0x10), 0xE0);
    assert_status(STATUS_WRITE_PROTECTED, floppy_do(floppy, DOS_REMOVE, "A"), &floppy->error);

    attrib.protected = attrib.hidden = SETTING_OFF;
    assert_ok(floppy_edit(floppy, attrib), &floppy->error);
    assert_int_equal(floppy_peek_entry(floppy, floppy_file(floppy, "A")->entry, 0), 0x10);
    attrib.type = "CMD";
    assert_status(STATUS_UNSUPPORTED, floppy_edit(floppy, attrib), &floppy->error);
    assert_ok(floppy_do(floppy, DOS_REMOVE, "A"), &floppy->error);
}

static void the_directory_cannot_be_removed(void **state)
{
    struct floppy *floppy = *state;
    struct dos_edit edit = {.verb = DOS_ATTRIB, .name = "INHALT/SYS", .protected = SETTING_OFF};
    assert_ok(floppy_edit(floppy, edit), &floppy->error);
    assert_status(STATUS_WRITE_PROTECTED, floppy_do(floppy, DOS_REMOVE, edit.name), &floppy->error);
    assert_contains(floppy->error.message, "which the disk needs");
}

static void the_catalogue_has_what_the_dos_records(void **state)
{
    struct floppy *floppy = *state;
    static const uint8_t program[] = {5, 1, 'X', 1, 5, 0x00, 0x52, 1, 2, 3, 2, 2, 0x01, 0x52};
    assert_ok(floppy_store(floppy, "P/CMD", hr_span_of(program, sizeof program)), &floppy->error);
    unsigned slot = floppy_file(floppy, "P/CMD")->entry;
    floppy_poke_entry(floppy, slot, 1, 0xC0 | 24);
    floppy_poke_entry(floppy, slot, 2, 0x4C);
    floppy_poke_entry(floppy, slot, 4, 4);
    for (size_t i = 0; i < 5; i++)
        floppy_poke(floppy, GAT_AT, 0xE0 + i, (uint8_t) "DO X\r"[i]);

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

static void trsdos_and_ldos_disks_are_read_only(void **state)
{
    struct floppy *floppy = *state;
    assert_ok(floppy_put(floppy, "A", 3000), &floppy->error);
    unsigned slot = floppy_file(floppy, "A")->entry;
    floppy_poke_entry(floppy, slot, 1, 7);
    floppy_poke_entry(floppy, slot, 2, 26 << 3 | 3);
    floppy_poke_entry(floppy, 1, 5, 'D');
    floppy_poke(floppy, GAT_AT, 0xCB, 0x21);
    assert_string_equal(floppy_list(floppy)->dos, "TRSDOS");
    floppy_poke(floppy, GAT_AT, 0xCB, 0x51);
    assert_string_equal(floppy_file(floppy, "A")->updated, "1983-07-26");
    assert_intact(floppy, "A", 3000);
    assert_status(STATUS_UNSUPPORTED, floppy_do(floppy, DOS_REMOVE, "A"), &floppy->error);
    assert_contains(floppy->error.message, "LDOS disks are read only");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        floppy_test(sizes_round_the_end_of_a_sector_are_kept),
        floppy_test(an_entry_is_as_the_dos_writes_it),
        floppy_test(extension_entries_follow_their_file),
        floppy_test(a_full_directory_is_refused),
        floppy_test(a_deleted_file_is_spared_until_its_room_is_needed),
        floppy_test(undelete_gives_the_last_file_of_a_name),
        floppy_test(protection_is_what_the_dos_enforces),
        floppy_test(the_directory_cannot_be_removed),
        floppy_test(the_catalogue_has_what_the_dos_records),
        floppy_test(trsdos_and_ldos_disks_are_read_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
