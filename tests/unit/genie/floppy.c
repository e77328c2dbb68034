#include "floppy.h"

#include <stdio.h>
#include <string.h>

int floppy_set_up(void **state)
{
    *state = xcalloc(1, sizeof(struct floppy));
    floppy_format(*state, "ss-sd-40");
    return 0;
}

int floppy_tear_down(void **state)
{
    struct floppy *floppy = *state;
    catalogue_free(&floppy->catalogue);
    disk_free(&floppy->disk);
    free(floppy);
    return 0;
}

void floppy_format(struct floppy *floppy, const char *geometry)
{
    disk_free(&floppy->disk);
    assert_ok(dos_format(HR_GENIE, geometry, "Test", &floppy->disk, &floppy->error),
              &floppy->error);
    bool dense = strstr(geometry, "-dd-");
    floppy->layout = (struct layout){
        .cylinders = (uint8_t)strtol(strrchr(geometry, '-') + 1, NULL, 10),
        .heads = geometry[0] == 'd' ? 2 : 1,
        .sectors = dense ? 18 : 10,
        .first_cylinder = dense,
    };
}

const struct catalogue *floppy_list(struct floppy *floppy)
{
    catalogue_free(&floppy->catalogue);
    dos_list(HR_GENIE, &floppy->disk, &floppy->catalogue);
    return &floppy->catalogue;
}

const struct dos_file *floppy_file(struct floppy *floppy, const char *name)
{
    const struct catalogue *catalogue = floppy_list(floppy);
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (strcmp(catalogue->files[i].name, name) == 0)
            return &catalogue->files[i];
    fail_msg("%s is not listed", name);
    abort();
}

enum status floppy_edit(struct floppy *floppy, struct dos_edit edit)
{
    return dos_edit(HR_GENIE, &floppy->disk, &edit, floppy->name, &floppy->error);
}

enum status floppy_do(struct floppy *floppy, enum dos_verb verb, const char *name)
{
    return floppy_edit(floppy, (struct dos_edit){.verb = verb, .name = name});
}

enum status floppy_store(struct floppy *floppy, const char *name, struct hr_span raw)
{
    return floppy_edit(floppy, (struct dos_edit){.name = name, .content = raw, .form = FORM_RAW});
}

static uint8_t *content_of(size_t size)
{
    uint8_t *content = xcalloc(size + 1, 1);
    dice_fill(&(struct dice){size}, content, size);
    return content;
}

enum status floppy_put(struct floppy *floppy, const char *name, size_t size)
{
    uint8_t *content = content_of(size);
    enum status status = floppy_store(floppy, name, hr_span_of(content, size));
    free(content);
    return status;
}

void floppy_fragment(struct floppy *floppy, unsigned holes)
{
    char name[DOS_NAME_SIZE];
    for (unsigned i = 0; i < 2 * holes; i++) {
        snprintf(name, sizeof name, "F%u", i);
        assert_ok(floppy_put(floppy, name, GRANULE), &floppy->error);
    }
    assert_ok(floppy_put(floppy, "REST", (size_t)floppy_list(floppy)->free_bytes), &floppy->error);
    for (unsigned i = 0; i < 2 * holes; i += 2) {
        snprintf(name, sizeof name, "F%u", i);
        assert_ok(floppy_do(floppy, DOS_REMOVE, name), &floppy->error);
    }
}

static const struct hr_sector *find(const struct floppy *floppy, unsigned n, struct place *place)
{
    const struct hr_sector *sector = layout_find(&floppy->layout, &floppy->disk, n, place);
    assert_non_null(sector);
    return sector;
}

uint8_t floppy_peek(const struct floppy *floppy, unsigned n, size_t offset)
{
    return hr_u8_at(hr_sector_data(find(floppy, n, NULL)), offset);
}

void floppy_poke(struct floppy *floppy, unsigned n, size_t offset, uint8_t value)
{
    struct place place;
    uint8_t data[256];
    memcpy(data, find(floppy, n, &place)->data, sizeof data);
    data[offset] = value;
    disk_write(&floppy->disk, place, HR_MARK_KEEP, data);
}

uint8_t floppy_peek_entry(const struct floppy *floppy, unsigned slot, size_t offset)
{
    return floppy_peek(floppy, HIT_AT + 1 + slot % 32, slot / 32 * 32 + offset);
}

void floppy_poke_entry(struct floppy *floppy, unsigned slot, size_t offset, uint8_t value)
{
    floppy_poke(floppy, HIT_AT + 1 + slot % 32, slot / 32 * 32 + offset, value);
}

void floppy_spoil(struct floppy *floppy, unsigned n)
{
    struct place place;
    struct hr_sector sector = *find(floppy, n, &place);
    sector.id.flags |= HR_BAD_DATA;
    disk_replace(&floppy->disk, place, &sector);
}

static void assert_got(struct floppy *floppy, struct dos_get get, struct hr_span expected)
{
    struct hr_writer content = buffer_new();
    struct dos_got got;
    assert_ok(dos_get(HR_GENIE, &floppy->disk, &get, &content, &got, &floppy->error),
              &floppy->error);
    assert_int_equal(content.size, expected.size);
    assert_memory_equal(content.data, expected.data, expected.size);
    buffer_free(&content);
}

void assert_intact(struct floppy *floppy, const char *name, size_t size)
{
    uint8_t *content = content_of(size);
    assert_got(floppy, (struct dos_get){.name = name, .form = FORM_RAW}, hr_span_of(content, size));
    free(content);
}

void assert_text(struct floppy *floppy, const char *name, enum file_form form, const char *text)
{
    assert_got(floppy, (struct dos_get){.name = name, .form = form}, hr_span_of_text(text));
}

void assert_clean(struct floppy *floppy)
{
    const struct catalogue *catalogue = floppy_list(floppy);
    assert_true(catalogue->readable);
    if (catalogue->fault_count)
        fail_msg("%s: %s", catalogue->faults[0].file, catalogue->faults[0].message);
}

void assert_fault(struct floppy *floppy, const char *kind, const char *words)
{
    const struct catalogue *catalogue = floppy_list(floppy);
    for (size_t i = 0; i < catalogue->fault_count; i++)
        if (!strcmp(catalogue->faults[i].kind, kind) && strstr(catalogue->faults[i].message, words))
            return;
    fail_msg("no %s fault says \"%s\"", kind, words);
}
