/*
 * One DOS, on any disk. An input is a geometry, then what differs from a new disk of it, as a
 * delta. Nothing may crash, a failed command must change nothing, and `put` must spare every other
 * file.
 */
#include <assert.h>
#include <string.h>

#include "alloc.h"
#include "blanks.h"
#include "compare.h"
#include "delta.h"
#include "fuzz.h"
#include "text.h"

enum {
    MOST_GEOMETRIES = 24,
    DETECT_EVERY = 8, /* it costs as much as all the rest */
};

static const char text[] = "A FEW WORDS\nAND SOME MORE\n";

static enum hr_system fuzzed_system(void)
{
    enum hr_system system = HR_OTHER;
    struct error error;
    if (dos_find_system(strchr(FUZZ_VARIANT, '_') + 1, &system, &error) != STATUS_OK)
        abort();
    return system;
}

/* The system's geometries, then for the Genie the DOSes that are not formatted. Then empty ones. */
static struct disk make_disk(size_t index)
{
    struct disk disk = {0};
    size_t geometries = 0;
    while (dos_geometry_at(fuzzed_system(), geometries))
        geometries++;
    struct error error;
    if (index < geometries)
        dos_format(fuzzed_system(), dos_geometry_at(fuzzed_system(), index)->name, "FUZZ", &disk,
                   &error);
    else if (fuzzed_system() == HR_GENIE && index - geometries < BLANK_COUNT)
        disk = blank_disk((enum blank)(index - geometries));
    return disk;
}

static struct disk new_disk(size_t index)
{
    static struct disk made[MOST_GEOMETRIES];
    if (!made[index].cylinders)
        made[index] = make_disk(index);
    return made[index].cylinders ? disk_copy(&made[index]) : (struct disk){0};
}

static bool try_edit(struct disk *disk, struct dos_edit edit)
{
    struct disk before = disk_copy(disk);
    char name[DOS_NAME_SIZE];
    struct error error;
    bool done = dos_edit(fuzzed_system(), disk, &edit, name, &error) == STATUS_OK;
    assert(done || disk_equal(&before, disk));
    disk_free(&before);
    return done;
}

static bool try_put(struct disk *disk, const char *name)
{
    return try_edit(disk, (struct dos_edit){DOS_PUT, name, .content = hr_span_of_text(text)});
}

static void check_copy(const struct disk *disk, const struct dos_file *file)
{
    struct disk target = new_disk(0);
    if (try_edit(&target, (struct dos_edit){DOS_COPY, file->name, .source = disk})) {
        struct catalogue after;
        dos_list(fuzzed_system(), &target, &after);
        assert(after.fault_count == 0);
        catalogue_free(&after);
    }
    disk_free(&target);
}

static void try_file(const struct disk *disk, const struct dos_file *file, unsigned choice)
{
    struct hr_writer content = buffer_new();
    struct dos_get get = {file->name, (enum file_form)(choice % (FORM_TEXT + 1)), true};
    struct dos_got got;
    struct error error;
    if (dos_get(fuzzed_system(), disk, &get, &content, &got, &error) == STATUS_OK)
        assert(!strchr(got.host_name, '/') && !strchr(".", got.host_name[0]));
    buffer_free(&content);
    check_copy(disk, file);

    static const enum dos_verb verbs[] = {DOS_PUT, DOS_REMOVE, DOS_RENAME, DOS_ATTRIB};
    enum dos_verb verb = file->deleted ? DOS_UNDELETE : verbs[choice % HR_COUNT(verbs)];
    struct disk copy = disk_copy(disk);
    try_edit(&copy, (struct dos_edit){verb, file->name, "OTHER", hr_span_of_text(text),
                                      .replace = true, .protected = FLAG_OFF});
    disk_free(&copy);
}

static void check_put(struct disk *disk, const struct catalogue *before)
{
    if (!try_put(disk, "NEWFILE"))
        return;
    struct catalogue after;
    dos_list(fuzzed_system(), disk, &after);
    assert(catalogue_live_count(&after) == catalogue_live_count(before) + 1);
    struct comparison comparison = compare_catalogues(before, &after);
    for (size_t i = 0; i < comparison.count; i++) {
        const struct file_change *change = &comparison.changes[i];
        /* A system file may be the directory itself. */
        assert(change->kind == FILE_ADDED ? change->after->health == HEALTH_WHOLE
                                          : change->before->system);
    }
    free(comparison.changes);
    catalogue_free(&after);
}

static void check_disk(struct disk *disk, unsigned choice)
{
    if (choice % DETECT_EVERY == 0)
        dos_detect(disk, HR_OTHER);
    struct directory_scan scan;
    dos_scan(fuzzed_system(), disk, &scan);
    struct catalogue catalogue;
    dos_list(fuzzed_system(), disk, &catalogue);
    assert(scan.readable == catalogue.readable);
    for (size_t i = 0; i < catalogue.file_count; i++) {
        const struct dos_file *file = &catalogue.files[i];
        assert(text_is_clean(hr_span_of_text(file->name)));
        for (size_t p = 0; p < file->places.count; p++)
            assert(disk_sector(disk, file->places.items[p]));
    }
    if (catalogue.file_count)
        try_file(disk, &catalogue.files[choice % catalogue.file_count], choice / DETECT_EVERY);
    check_put(disk, &catalogue);
    catalogue_free(&catalogue);
}

static void fuzz_one(struct hr_span input)
{
    struct hr_reader reader = hr_reader_at(input, 0);
    struct disk disk = new_disk(hr_get_u8(&reader) % MOST_GEOMETRIES);
    unsigned choice = hr_get_u8(&reader);
    if (delta_apply(&disk, hr_get_rest(&reader)) && disk_size(&disk) <= DISK_MAX_SIZE)
        check_disk(&disk, choice);
    disk_free(&disk);
}

/* Every sector in which the DOS keeps its books, since a delta leaves out what has not changed. */
static void put_books(struct hr_writer *seed, const struct disk *disk)
{
    enum {
        ONE_SECTOR = 3,
        MOST_SECTORS = 6
    };
    struct catalogue catalogue;
    dos_list(fuzzed_system(), disk, &catalogue);
    for (size_t i = 0; i < catalogue.reserved.count && i < MOST_SECTORS; i++) {
        struct place place = catalogue.reserved.items[i];
        const uint8_t record[] = {ONE_SECTOR, place.cylinder, place.head, place.position};
        hr_put_span(seed, hr_span_of(record, sizeof record));
        hr_put_sector(seed, disk_sector(disk, place));
    }
    catalogue_free(&catalogue);
}

static void fill(struct disk *disk)
{
    static const uint8_t program[600] = {0xEF, 0x7A, 10, 0, 0x80};
    struct place place;
    if (fuzzed_system() == HR_DAI && disk_find(disk, 0, 0, 1, &place))
        disk_write(disk, place, HR_MARK_KEEP,
                   (const uint8_t[128]){"$DKDIR     0123456789A       BAS"});
    try_put(disk, "TEXT");
    try_edit(disk, (struct dos_edit){DOS_PUT, "PROGRAM", .content = {program, sizeof program}});
    try_put(disk, "GONE");
    try_edit(disk, (struct dos_edit){DOS_REMOVE, .name = "GONE"});
}

static void fuzz_seeds(struct seeds *seeds)
{
    for (unsigned index = 0; index < MOST_GEOMETRIES; index++) {
        struct disk blank = new_disk(index);
        if (!blank.cylinders)
            break;
        struct disk disk = new_disk(index);
        fill(&disk);
        struct hr_writer seed = buffer_new();
        hr_put_u8(&seed, (uint8_t)index);
        hr_put_u8(&seed, (uint8_t)index);
        put_books(&seed, &disk);
        delta_put(&seed, &blank, &disk);
        fuzz_add_seed(seeds, hr_written(&seed));
        buffer_free(&seed);
        disk_free(&disk);
        disk_free(&blank);
    }
}
