#include "change.h"

#include <assert.h>

#include "text.h"

enum {
    LARGEST_SECTOR = 256
};

static const struct hr_sector *find(const struct change *change, unsigned n, struct place *place)
{
    const struct hr_sector *sector = layout_find(&change->listing->layout, change->disk, n, place);
    return sector && hr_data_size(sector->id) == change->listing->sector_size ? sector : NULL;
}

struct hr_span change_read(const struct change *change, unsigned n)
{
    const struct hr_sector *sector = find(change, n, NULL);
    return sector ? hr_sector_data(sector) : (struct hr_span){0};
}

enum status change_patch(const struct change *change, unsigned n, size_t offset,
                         struct hr_span bytes)
{
    struct place place;
    const struct hr_sector *sector = find(change, n, &place);
    if (!sector || sector->id.flags & HR_BAD_DATA)
        return FAIL(change->error, STATUS_DAMAGED,
                    "this would have to write logical sector %u, which is %s", n,
                    sector ? "failing its checksum" : "missing");

    uint8_t data[LARGEST_SECTOR];
    struct hr_writer whole = hr_writer_at(data, sizeof data, 0);
    hr_put_span(&whole, hr_sector_data(sector));
    struct hr_writer part = hr_writer_at(data, whole.size, offset);
    hr_put_span(&part, bytes);
    assert(!whole.failed && !part.failed);
    disk_write(change->disk, place, HR_MARK_KEEP, data);
    return STATUS_OK;
}

void change_fill(const struct change *change, unsigned n, struct hr_span bytes)
{
    assert(listing_is_free(change->listing, n) && bytes.size <= change->listing->sector_size);
    uint8_t data[LARGEST_SECTOR] = {0};
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    hr_put_span(&writer, bytes);
    struct place place;
    if (find(change, n, &place))
        disk_write(change->disk, place, HR_MARK_DATA, data);
}

enum status change_bit(const struct change *change, unsigned n, size_t offset, unsigned bit,
                       bool on)
{
    unsigned mask = 1U << bit % 8;
    uint8_t byte = hr_u8_at(change_read(change, n), offset + bit / 8);
    byte = (uint8_t)(on ? byte | mask : byte & ~mask);
    return change_patch(change, n, offset + bit / 8, hr_span_of(&byte, 1));
}

enum status change_check_strays(const struct change *change, unsigned first)
{
    const struct listing *listing = change->listing;
    for (size_t f = 0; f < listing->catalogue->file_count; f++) {
        const struct dos_file *file = &listing->catalogue->files[f];
        const struct claims *claims = listing_claims(listing, file);
        for (size_t i = 0; !file->deleted && !file->system && i < claims->count; i++)
            if (claims->items[i].n >= first && listing->uses[claims->items[i].n].reserved)
                return FAIL(change->error, STATUS_DAMAGED,
                            "%s runs through the directory: remove that file first", file->name);
    }
    return STATUS_OK;
}

enum status change_no_room(const struct change *change, size_t needed, size_t available,
                           const char *unit)
{
    return FAIL(change->error, STATUS_DISK_FULL,
                "the disk is full: %s needs %zu %s%s, and %zu %s free", change->name, needed, unit,
                text_plural(needed), available, available == 1 ? "is" : "are");
}
