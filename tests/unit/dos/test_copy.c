/* A copy has its file's bytes and all that its entry says, whatever the file. */
#include <jansson.h>
#include <string.h>

#include "floppy.h"
#include "text.h"

#define COPY(to, from, ...) EDIT(to, DOS_COPY, .source = &(from)->disk, __VA_ARGS__)

enum {
    GENIE_ENTRY_SIZE = 32,
    GENIE_DIRECTORY = 170, /* on the default disk */
    RANDOM_DISKS = 12,
    RANDOM_FILES = 10,
};

static const char *roomiest(enum hr_system system)
{
    return system == HR_LASER ? NULL : "ds-dd-80";
}

static void expect_same_bytes(struct floppy *a, const char *a_name, struct floppy *b,
                              const char *b_name)
{
    assert_done(a, GET(a, a_name, .form = FORM_RAW));
    assert_done(b, GET(b, b_name, .form = FORM_RAW));
    assert_content(b, hr_written(&a->content));
}

/* New Genie disks are G-DOS's, and other DOSes lay out their entries otherwise. */
static bool has_same_entries(const struct floppy *a, const struct floppy *b)
{
    return strcmp(a->catalogue.dos, b->catalogue.dos) == 0 ||
           strcmp(a->catalogue.dos, "NEWDOS/80") == 0;
}

static void expect_copy(struct floppy *from, const struct dos_file *file, struct floppy *to,
                        const char *name)
{
    const struct dos_file *copy = floppy_file(to, name);
    assert_false(copy->deleted);
    assert_int_equal(copy->health, HEALTH_WHOLE);
    assert_int_equal(copy->size, file->size);
    assert_int_equal(copy->record_length, file->record_length);
    assert_int_equal(copy->records, file->records);
    assert_int_equal(copy->protected, file->protected);
    assert_int_equal(copy->hidden, file->hidden);
    assert_string_equal(copy->type, file->type);
    assert_int_equal(copy->start, file->start);
    assert_int_equal(copy->end, file->end);
    expect_same_bytes(from, file->name, to, name);
    if (!has_same_entries(from, to))
        return;
    assert_int_equal(copy->entry_digest, file->entry_digest);
    assert_string_equal(copy->detail, file->detail);
    assert_string_equal(copy->updated, file->updated);
    if (*file->created)
        assert_string_equal(copy->created, file->created);
}

static bool has_live(const struct floppy *floppy, const char *name)
{
    for (size_t i = 0; i < floppy->catalogue.file_count; i++)
        if (!floppy->catalogue.files[i].deleted && !strcmp(floppy->catalogue.files[i].name, name))
            return true;
    return false;
}

static struct floppy *target_for(const struct floppy *from)
{
    if (strcmp(from->catalogue.dos, "TRSDOS 1.3") == 0)
        return floppy_blank(BLANK_TRSDOS13);
    if (strcmp(from->catalogue.dos, "CP/M 2.2X") == 0)
        return floppy_blank(BLANK_CPM22X);
    return floppy_new(from->system, roomiest(from->system));
}

/* Gives how many were copied. A target that fills up is changed for a blank one. */
static size_t copy_each_file(struct floppy *from)
{
    size_t copied = 0;
    struct floppy *to = target_for(from);
    for (size_t i = 0; i < from->catalogue.file_count; i++) {
        const struct dos_file *file = &from->catalogue.files[i];
        if (file->deleted || file->directory || file != floppy_file(from, file->name))
            continue;
        if (file->health == HEALTH_DAMAGED) {
            assert_refused(to, STATUS_DAMAGED, COPY(to, from, .name = file->name), "is damaged");
            continue;
        }
        /* The blank disk has its own entries for the boot sectors and the directory. */
        char name[DOS_NAME_SIZE];
        text_format(name, sizeof name, "%s%s", has_live(to, file->name) ? "X" : "", file->name);
        enum status status = COPY(to, from, .name = file->name, .new_name = name);
        if (status == STATUS_DISK_FULL) {
            floppy_free(to);
            to = target_for(from);
            status = COPY(to, from, .name = file->name, .new_name = name);
        }
        assert_done(to, status);
        expect_copy(from, file, to, name);
        assert_int_equal(to->catalogue.fault_count, 0);
        copied++;
    }
    floppy_free(to);
    return copied;
}

static void copy_corpus(enum hr_system system, size_t least)
{
    char path[DOS_TEXT_SIZE];
    text_format(path, sizeof path, "%s/expected.json", hr_system_name(system));
    struct hr_writer text = corpus_file(path);
    json_t *disks = json_loadb((const char *)text.data, text.size, 0, NULL);
    size_t copied = 0;
    for (void *at = json_object_iter(disks); at; at = json_object_iter_next(disks, at)) {
        if (json_object_get(json_object_iter_value(at), "refused"))
            continue;
        text_format(path, sizeof path, "%s/%s", hr_system_name(system), json_object_iter_key(at));
        struct floppy *from = floppy_from_corpus(path);
        if (from->system == system)
            copied += copy_each_file(from);
        floppy_free(from);
    }
    print_message("%zu files\n", copied);
    assert_true(copied >= least);
    json_decref(disks);
    buffer_free(&text);
}

static void copies_every_real_file(void **state)
{
    (void)state;
    copy_corpus(HR_LASER, 100);
    copy_corpus(HR_GENIE, 500);
    copy_corpus(HR_TI99, 100);
}

/* Attributes that no command sets are written straight into the newest file's entry. */
static void scramble_entry(struct floppy *f, const struct dos_file *file, struct dice *dice)
{
    uint8_t bytes[8];
    dice_fill(dice, bytes, sizeof bytes);
    unsigned entry = file->entry;
    if (f->system == HR_LASER) {
        const uint8_t head[] = {(uint8_t) "TBDSFW"[dice_roll(dice, 6)], bytes[0]};
        floppy_poke(f, entry / 8, entry % 8 * 16, hr_span_of(head, sizeof head));
    } else if (f->system == HR_TI99) {
        bytes[0] &= 0xBB; /* the flags that there are */
        floppy_poke(f, entry & UINT16_MAX, 0x0C, hr_span_of(bytes, 2));
        floppy_poke(f, entry & UINT16_MAX, 0x11, hr_span_of(bytes + 2, 3));
        floppy_poke(f, entry & UINT16_MAX, 0x14, hr_span_of(bytes, 8));
    } else {
        unsigned n = GENIE_DIRECTORY + 2 + entry % 32;
        size_t at = entry / 32 * GENIE_ENTRY_SIZE;
        bytes[0] = (bytes[0] & 0x4F) | 0x10; /* a first entry that is in use */
        floppy_poke(f, n, at, hr_span_of(bytes, 3));
        floppy_poke(f, n, at + 0x04, hr_span_of(bytes + 3, 1));
        floppy_poke(f, n, at + 0x10, hr_span_of(bytes + 4, 4));
    }
}

static struct floppy *random_floppy(enum hr_system system, struct dice *dice)
{
    struct floppy *f = floppy_new(system, NULL);
    for (unsigned i = 0; i < RANDOM_FILES; i++) {
        char name[DOS_NAME_SIZE];
        text_format(name, sizeof name, "F%u", i);
        assert_done(f, floppy_put(f, name, dice_roll(dice, 3) ? dice_roll(dice, 6000) : 256 * i));
        if (i % 3 == 1) /* so that later files are in pieces */
            assert_done(f, EDIT(f, DOS_REMOVE, .name = name));
        else
            scramble_entry(f, floppy_file(f, name), dice);
    }
    return f;
}

static void copies_made_up_files(void **state)
{
    (void)state;
    static const enum hr_system systems[] = {HR_LASER, HR_GENIE, HR_TI99};
    for (unsigned seed = 0; seed < RANDOM_DISKS; seed++) {
        struct dice dice = {seed};
        struct floppy *from = random_floppy(systems[seed % HR_COUNT(systems)], &dice);
        assert_true(copy_each_file(from) >= RANDOM_FILES * 2 / 3);
        floppy_free(from);
    }
}

static void keeps_a_name_that_cannot_be_typed(void **state)
{
    struct floppy *from = *state, *to = floppy_new(HR_LASER, NULL);
    assert_done(from, floppy_put(from, "ODD", 10));
    floppy_poke(from, 0, 2, BYTES("o\x1b\""));
    assert_done(to, COPY(to, from, .pattern = "*"));
    assert_memory_equal(floppy_sector(to, 0).data, floppy_sector(from, 0).data, 16);
    floppy_free(to);
}

static void a_pattern_leaves_out_damaged_files(void **state)
{
    struct floppy *from = *state, *to = floppy_new(HR_LASER, NULL);
    assert_done(from, floppy_put(from, "BAD", 10));
    assert_done(from, floppy_put(from, "GOOD", 10));
    floppy_spoil(from, 16, HR_BAD_DATA);
    const struct dos_edit all = {DOS_COPY, .source = &from->disk, .pattern = "*"};
    struct edited_files files;
    assert_done(to, dos_edit_files(HR_LASER, &to->disk, &all, 1, &files, &to->error));
    assert_int_equal(files.count, 2);
    assert_int_equal(files.items[0].result, EDIT_SKIPPED);
    assert_contains(files.items[0].warning, "BAD is damaged");
    assert_int_equal(files.items[1].result, EDIT_DONE);
    floppy_expect(to, "GOOD", 10);
    free(files.items);
    floppy_free(to);
}

static void a_pattern_copies_all_or_nothing(void **state)
{
    struct floppy *from = *state, *to = floppy_new(HR_TI99, NULL);
    assert_done(from, floppy_put(from, "A", 100));
    assert_done(from, floppy_put(from, "B", 50000));
    assert_done(to, floppy_put(to, "C", 50000));
    assert_refused(to, STATUS_DISK_FULL, COPY(to, from, .pattern = "?"), "B needs");
    assert_refused(to, STATUS_BAD_REQUEST, COPY(to, from, .pattern = "?", .new_name = "D"),
                   "one new name");
    assert_refused(to, STATUS_NOT_FOUND, COPY(to, from, .pattern = "X*"), "matches");
    floppy_free(to);
}

static void a_protected_file_gives_way_only_to_its_like(void **state)
{
    struct floppy *from = *state, *to = floppy_new(HR_TI99, NULL);
    assert_done(from, EDIT(from, DOS_PUT, "A", .content = BYTES("one"), .protected = FLAG_ON));
    assert_done(to, COPY(to, from, .name = "A"));
    assert_refused(to, STATUS_EXISTS, COPY(to, from, .name = "A"), "already");
    assert_done(to, COPY(to, from, .name = "A", .replace = true));
    assert_done(from, EDIT(from, DOS_ATTRIB, "A", .protected = FLAG_OFF));
    assert_refused(to, STATUS_WRITE_PROTECTED, COPY(to, from, .name = "A", .replace = true),
                   "protected");
    floppy_free(to);
}

/* The DOS finds SYS0/SYS by its slot, and the boot code by its granules. */
static void a_system_file_comes_back_to_its_place(void **state)
{
    (void)state;
    struct floppy *then = floppy_from_corpus("genie/G3S-GDOS24.DMK");
    struct floppy *now = floppy_from_corpus("genie/G3S-GDOS24.DMK");
    assert_done(now, EDIT(now, DOS_ATTRIB, "SYS0/SYS", .protected = FLAG_OFF));
    assert_done(now, EDIT(now, DOS_REMOVE, .name = "SYS0/SYS"));
    assert_done(now, COPY(now, then, .name = "SYS0/SYS"));
    const struct dos_file *old = floppy_file(then, "SYS0/SYS"), *new = floppy_file(now, "SYS0/SYS");
    assert_true(new->system);
    assert_int_equal(new->entry, old->entry);
    assert_int_equal(new->places.count, old->places.count);
    assert_memory_equal(new->places.items, old->places.items,
                        old->places.count * sizeof *old->places.items);
    floppy_free(then);
    floppy_free(now);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_every_real_file),
        cmocka_unit_test(copies_made_up_files),
        floppy_test(laser, keeps_a_name_that_cannot_be_typed),
        floppy_test(laser, a_pattern_leaves_out_damaged_files),
        floppy_test(ti99, a_pattern_copies_all_or_nothing),
        floppy_test(ti99, a_protected_file_gives_way_only_to_its_like),
        cmocka_unit_test(a_system_file_comes_back_to_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
