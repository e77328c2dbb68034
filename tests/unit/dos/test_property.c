/* Random file commands on every DOS and geometry, against a model: a list of names and contents. */
#include <string.h>

#include "compare.h"
#include "floppy.h"
#include "text.h"

enum {
    NAMES = 12,
    STEPS = 160,
    STEPS_ON_LARGE_DISKS = 40,
    LARGE_DISK = 200 * 1024,
    LARGEST_FILE = 60000,
};

struct model_file {
    char name[8];
    bool live, protected;
    struct hr_writer content;
};

struct run {
    struct floppy *floppy;
    struct dice dice;
    struct model_file files[NAMES];
    size_t own_files; /* that the DOS puts on a new disk */
    unsigned done[DOS_ATTRIB + 1];
    char summary[DOS_TEXT_SIZE]; /* what the step should look like in the history */
};

static void swap_contents(struct hr_writer *a, struct hr_writer *b)
{
    struct hr_writer kept = *a;
    *a = *b;
    *b = kept;
}

static void put(struct run *run, struct model_file *file)
{
    struct floppy *f = run->floppy;
    unsigned third = (unsigned)f->catalogue.total_bytes / 3;
    unsigned limit = dice_roll(&run->dice, 2) ? 600 : third < LARGEST_FILE ? third : LARGEST_FILE;
    size_t size = dice_roll(&run->dice, limit);
    struct hr_writer content = buffer_new();
    dice_fill(&run->dice, hr_reserve(&content, size), size);
    bool replace = dice_roll(&run->dice, 2);
    long room = f->catalogue.free_bytes;
    enum status status =
        EDIT(f, DOS_PUT, file->name, .content = hr_written(&content), .form = FORM_RAW,
             .replace = replace, .start = f->system == HR_LASER ? "$100" : NULL);
    if (file->live && (!replace || file->protected)) {
        assert_status(replace ? STATUS_WRITE_PROTECTED : STATUS_EXISTS, status, &f->error);
    } else if (status == STATUS_DISK_FULL) {
        assert_true((long)size + 2048 > room);
    } else {
        assert_done(f, status);
        if (!file->live || !hr_span_equal(hr_written(&content), hr_written(&file->content)))
            text_format(run->summary, sizeof run->summary, "%s %s",
                        file->live ? "changed" : "added", file->name);
        swap_contents(&content, &file->content);
        file->live = true;
        run->done[DOS_PUT]++;
    }
    buffer_free(&content);
}

static enum status status_for_altering(const struct model_file *file)
{
    return !file->live ? STATUS_NOT_FOUND : file->protected ? STATUS_WRITE_PROTECTED : STATUS_OK;
}

/* Now and then the file is brought back at once, which must give the same bytes. */
static void remove_file(struct run *run, struct model_file *file)
{
    struct floppy *f = run->floppy;
    enum status wanted = status_for_altering(file);
    assert_status(wanted, EDIT(f, DOS_REMOVE, .name = file->name), &f->error);
    if (wanted != STATUS_OK)
        return;
    run->done[DOS_REMOVE]++;
    size_t namesakes = 0;
    for (size_t i = 0; i < f->catalogue.file_count; i++)
        namesakes += strcmp(f->catalogue.files[i].name, file->name) == 0;
    if (namesakes == 1 && dice_roll(&run->dice, 2)) {
        enum status status = EDIT(f, DOS_UNDELETE, .name = file->name);
        run->done[DOS_UNDELETE] += status == STATUS_OK;
        if (status == STATUS_OK)
            return;
        assert_status(STATUS_DAMAGED, status, &f->error);
    }
    file->live = false;
    text_format(run->summary, sizeof run->summary, "removed %s", file->name);
}

static void rename_file(struct run *run, struct model_file *file)
{
    struct model_file *other = &run->files[dice_roll(&run->dice, NAMES)];
    enum status wanted = status_for_altering(file);
    if (wanted == STATUS_OK && other->live && other != file)
        wanted = STATUS_EXISTS;
    assert_status(wanted, EDIT(run->floppy, DOS_RENAME, file->name, .new_name = other->name),
                  &run->floppy->error);
    if (wanted != STATUS_OK || other == file)
        return;
    swap_contents(&file->content, &other->content);
    file->live = false;
    other->live = true;
    text_format(run->summary, sizeof run->summary, "renamed %s to %s", file->name, other->name);
    run->done[DOS_RENAME]++;
}

static void toggle_protection(struct run *run, struct model_file *file)
{
    struct floppy *f = run->floppy;
    enum status wanted = !file->live             ? STATUS_NOT_FOUND
                         : f->system == HR_LASER ? STATUS_UNSUPPORTED
                                                 : STATUS_OK;
    enum flag_edit setting = file->protected ? FLAG_OFF : FLAG_ON;
    assert_status(wanted, EDIT(f, DOS_ATTRIB, file->name, .protected = setting), &f->error);
    if (wanted != STATUS_OK)
        return;
    file->protected = !file->protected;
    text_format(run->summary, sizeof run->summary, "changed the attributes of %s", file->name);
}

static void expect_model(struct run *run)
{
    struct floppy *f = run->floppy;
    if (f->catalogue.fault_count)
        fail_msg("%s: %s", f->catalogue.faults[0].file, f->catalogue.faults[0].message);
    size_t live = 0;
    for (const struct model_file *file = run->files; file < run->files + NAMES; file++) {
        live += file->live;
        if (!file->live)
            continue;
        assert_int_equal(floppy_file(f, file->name)->protected, file->protected);
        assert_done(f, GET(f, file->name, .form = FORM_RAW));
        assert_content(f, hr_written(&file->content));
    }
    assert_int_equal(catalogue_live_count(&f->catalogue), run->own_files + live);
}

static void step(struct run *run)
{
    static void (*const commands[])(struct run *, struct model_file *) = {
        put, put, put, put, remove_file, remove_file, rename_file, toggle_protection};
    struct catalogue before;
    dos_list(run->floppy->system, &run->floppy->disk, &before);
    run->summary[0] = '\0';
    struct model_file *file = &run->files[dice_roll(&run->dice, NAMES)];
    commands[dice_roll(&run->dice, HR_COUNT(commands))](run, file);

    /* The history names every file whose bytes changed, so this also watches the other files. */
    char summary[DOS_TEXT_SIZE];
    struct comparison comparison = compare_catalogues(&before, &run->floppy->catalogue);
    compare_describe(&comparison, summary, sizeof summary);
    assert_string_equal(summary, run->summary);
    assert_int_equal(run->floppy->catalogue.fault_count, 0);
    free(comparison.changes);
    catalogue_free(&before);
}

static void empty_disk(struct run *run)
{
    for (struct model_file *file = run->files; file < run->files + NAMES; file++) {
        if (file->protected)
            toggle_protection(run, file);
        if (file->live)
            assert_done(run->floppy, EDIT(run->floppy, DOS_REMOVE, .name = file->name));
        buffer_free(&file->content);
    }
}

/* Frees the floppy. */
static void exercise_floppy(struct run *run, struct floppy *floppy)
{
    const struct catalogue *catalogue = &floppy->catalogue;
    long room = catalogue->free_bytes;
    run->floppy = floppy;
    run->own_files = catalogue_live_count(catalogue);
    for (unsigned i = 0; i < NAMES; i++) {
        run->files[i] = (struct model_file){.content = buffer_new()};
        text_format(run->files[i].name, sizeof run->files[i].name, "F%u", i);
    }
    for (unsigned i = room > LARGE_DISK ? STEPS_ON_LARGE_DISKS : STEPS; i > 0; i--) {
        step(run);
        if (i % 20 == 1)
            expect_model(run);
    }
    empty_disk(run);
    assert_int_equal(catalogue->free_bytes, room);
    floppy_free(floppy);
}

static void expect_every_verb_done(const struct run *run)
{
    for (enum dos_verb verb = DOS_PUT; verb <= DOS_UNDELETE; verb++)
        assert_true(run->done[verb] > 0);
}

static void exercise(enum hr_system system)
{
    struct run run = {.dice = {system}};
    const struct dos_geometry *geometry;
    for (size_t g = 0; (geometry = dos_geometry_at(system, g)); g++) {
        struct floppy *floppy = floppy_new(system, geometry->name);
        assert_int_equal(dos_detect(&floppy->disk, HR_OTHER), system);
        exercise_floppy(&run, floppy);
    }
    expect_every_verb_done(&run);
}

static void trsdos_ldos_and_cpm_keep_every_file(void **state)
{
    (void)state;
    struct run run = {.dice = {1}};
    for (enum blank blank = 0; blank < BLANK_COUNT; blank++)
        exercise_floppy(&run, floppy_blank(blank));
    expect_every_verb_done(&run);
}

static void laser_keeps_every_file(void **state)
{
    (void)state;
    exercise(HR_LASER);
}

static void genie_keeps_every_file(void **state)
{
    (void)state;
    exercise(HR_GENIE);
}

static void ti99_keeps_every_file(void **state)
{
    (void)state;
    exercise(HR_TI99);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laser_keeps_every_file),
        cmocka_unit_test(genie_keeps_every_file),
        cmocka_unit_test(trsdos_ldos_and_cpm_keep_every_file),
        cmocka_unit_test(ti99_keeps_every_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
