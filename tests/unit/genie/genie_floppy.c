#include "genie_floppy.h"

#include "text.h"

int genie_set_up(void **state)
{
    *state = floppy_new(HR_GENIE, "ss-sd-40");
    return 0;
}

int genie_tear_down(void **state)
{
    floppy_free(*state);
    return 0;
}

void assert_clean(const struct floppy *floppy)
{
    const struct catalogue *catalogue = &floppy->catalogue;
    assert_true(catalogue->readable);
    if (catalogue->fault_count)
        fail_msg("%s: %s", catalogue->faults[0].file, catalogue->faults[0].message);
}

void reformat(struct floppy *floppy, const char *geometry)
{
    disk_free(&floppy->disk);
    assert_done(floppy, dos_format(HR_GENIE, geometry, "Test", &floppy->disk, &floppy->error));
    floppy_relist(floppy);
}

unsigned put(struct floppy *floppy, const char *name, size_t size)
{
    assert_done(floppy, floppy_put(floppy, name, size));
    return floppy_file(floppy, floppy->name)->entry;
}

void fragment(struct floppy *floppy, unsigned holes)
{
    char name[DOS_NAME_SIZE];
    for (unsigned i = 0; i < 2 * holes; i++) {
        text_format(name, sizeof name, "F%u", i);
        put(floppy, name, GRANULE);
    }
    put(floppy, "REST", (size_t)floppy->catalogue.free_bytes);
    for (unsigned i = 0; i < 2 * holes; i += 2) {
        text_format(name, sizeof name, "F%u", i);
        assert_done(floppy, EDIT(floppy, DOS_REMOVE, .name = name));
    }
}

uint8_t peek(const struct floppy *floppy, unsigned n, size_t offset)
{
    return hr_u8_at(floppy_sector(floppy, n), offset);
}

void poke(struct floppy *floppy, unsigned n, size_t offset, uint8_t value)
{
    floppy_poke(floppy, n, offset, hr_span_of(&value, 1));
}

uint8_t peek_entry(const struct floppy *floppy, unsigned slot, size_t offset)
{
    return peek(floppy, HIT_AT + 1 + slot % 32, slot / 32 * 32 + offset);
}

void poke_entry(struct floppy *floppy, unsigned slot, size_t offset, uint8_t value)
{
    poke(floppy, HIT_AT + 1 + slot % 32, slot / 32 * 32 + offset, value);
}
