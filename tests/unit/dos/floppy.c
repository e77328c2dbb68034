#include "floppy.h"

#include <string.h>

#include "image.h"

static struct floppy *empty_floppy(void)
{
    struct floppy *floppy = xcalloc(1, sizeof *floppy);
    floppy->content = buffer_new();
    return floppy;
}

struct floppy *floppy_new(enum hr_system system, const char *geometry)
{
    struct floppy *floppy = empty_floppy();
    floppy->system = system;
    assert_done(floppy, dos_format(system, geometry, "my disk.1", &floppy->disk, &floppy->error));
    floppy_relist(floppy);
    return floppy;
}

struct floppy *floppy_blank(enum blank blank)
{
    struct floppy *floppy = empty_floppy();
    floppy->disk = blank_disk(blank);
    floppy->system = dos_detect(&floppy->disk, HR_OTHER);
    floppy_relist(floppy);
    assert_int_equal(floppy->system, HR_GENIE);
    assert_string_equal(floppy->catalogue.dos, blank_dos(blank));
    assert_int_equal(floppy->catalogue.fault_count, 0);
    return floppy;
}

struct floppy *floppy_from_corpus(const char *path)
{
    struct hr_writer file = corpus_file(path);
    struct floppy *floppy = empty_floppy();
    struct image image;
    assert_done(floppy,
                image_decode(hr_written(&file), &(struct image_hints){0}, &image, &floppy->error));
    buffer_free(&file);
    floppy->disk = image.disk;
    floppy->system = dos_detect(&image.disk, image.system);
    floppy_relist(floppy);
    return floppy;
}

void floppy_free(struct floppy *floppy)
{
    disk_free(&floppy->disk);
    catalogue_free(&floppy->catalogue);
    buffer_free(&floppy->content);
    free(floppy);
}

void floppy_relist(struct floppy *floppy)
{
    catalogue_free(&floppy->catalogue);
    dos_list(floppy->system, &floppy->disk, &floppy->catalogue);
    struct directory_scan scan;
    dos_scan(floppy->system, &floppy->disk, &scan);
    assert_int_equal(scan.readable, floppy->catalogue.readable);
    assert_int_equal(scan.count, catalogue_live_count(&floppy->catalogue));
}

enum status floppy_edit(struct floppy *floppy, struct dos_edit edit)
{
    struct disk before = disk_copy(&floppy->disk);
    enum status status =
        dos_edit(floppy->system, &floppy->disk, &edit, floppy->name, &floppy->error);
    assert_true(status == STATUS_OK || disk_equal(&before, &floppy->disk));
    disk_free(&before);
    if (status == STATUS_OK)
        floppy_relist(floppy);
    return status;
}

enum status floppy_get(struct floppy *floppy, struct dos_get get)
{
    floppy->content.size = 0;
    return dos_get(floppy->system, &floppy->disk, &get, &floppy->content, &floppy->got,
                   &floppy->error);
}

static uint8_t *pattern(const char *name, size_t size)
{
    struct dice dice = {0};
    for (; *name; name++)
        dice.seed = dice.seed * 131 + (uint8_t)*name;
    uint8_t *data = xcalloc(size, 1);
    dice_fill(&dice, data, size);
    return data;
}

enum status floppy_put(struct floppy *floppy, const char *name, size_t size)
{
    uint8_t *data = pattern(name, size);
    enum status status = EDIT(floppy, DOS_PUT, name, .content = hr_span_of(data, size),
                              .form = FORM_RAW, .start = floppy->system == HR_LASER ? "0" : NULL);
    free(data);
    return status;
}

void floppy_expect(struct floppy *floppy, const char *name, size_t size)
{
    uint8_t *data = pattern(name, size);
    assert_done(floppy, GET(floppy, name, .form = FORM_RAW));
    assert_content(floppy, hr_span_of(data, size));
    free(data);
}

const struct dos_file *floppy_file(const struct floppy *floppy, const char *name)
{
    const struct dos_file *found = NULL;
    for (size_t i = 0; i < floppy->catalogue.file_count; i++)
        if (strcmp(floppy->catalogue.files[i].name, name) == 0 && (!found || found->deleted))
            found = &floppy->catalogue.files[i];
    if (!found)
        fail_msg("%s is not listed", name);
    return found;
}

bool floppy_has_fault(const struct floppy *floppy, const char *kind, const char *part)
{
    for (size_t i = 0; i < floppy->catalogue.fault_count; i++) {
        const struct dos_fault *fault = &floppy->catalogue.faults[i];
        if (strcmp(fault->kind, kind) == 0 && strstr(fault->message, part))
            return true;
    }
    return false;
}

static struct place place_of(const struct floppy *floppy, unsigned n)
{
    struct directory_scan scan;
    dos_scan(floppy->system, &floppy->disk, &scan);
    struct place place;
    assert_non_null(layout_find(&scan.layout, &floppy->disk, n, &place));
    return place;
}

struct hr_span floppy_sector(const struct floppy *floppy, unsigned n)
{
    return hr_sector_data(disk_sector(&floppy->disk, place_of(floppy, n)));
}

void floppy_poke(struct floppy *floppy, unsigned n, size_t offset, struct hr_span bytes)
{
    struct hr_writer data = buffer_new();
    hr_put_span(&data, floppy_sector(floppy, n));
    struct hr_writer part = hr_writer_at(data.data, data.size, offset);
    hr_put_span(&part, bytes);
    assert_false(part.failed);
    disk_write(&floppy->disk, place_of(floppy, n), HR_MARK_KEEP, data.data);
    buffer_free(&data);
    floppy_relist(floppy);
}

void floppy_spoil(struct floppy *floppy, unsigned n, enum hr_id_flag flag)
{
    struct disk before = disk_copy(&floppy->disk);
    struct place place = place_of(floppy, n);
    struct hr_sector sector = *disk_sector(&before, place);
    sector.id.flags |= (uint8_t)flag;
    disk_replace(&floppy->disk, place, &sector);
    disk_free(&before);
    floppy_relist(floppy);
}

int insert_laser(void **state)
{
    *state = floppy_new(HR_LASER, NULL);
    return 0;
}

int insert_ti99(void **state)
{
    *state = floppy_new(HR_TI99, NULL);
    return 0;
}

int eject(void **state)
{
    floppy_free(*state);
    return 0;
}
