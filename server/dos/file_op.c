#include "file_op.h"

#include <assert.h>
#include <string.h>

#include "text.h"

void op_warn(const struct file_op *op, const char *format, ...)
{
    char warning[DOS_WARNING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(warning, sizeof warning, format, arguments);
    va_end(arguments);
    text_append(op->result->warning, sizeof op->result->warning, "; ", "%s", warning);
}

bool op_keeps_name(const struct file_op *op)
{
    return op->source.file && strcmp(op->name, op->source.file->name) == 0;
}

static const struct hr_sector *find(const struct file_op *op, unsigned n, struct place *place)
{
    const struct hr_sector *sector = layout_find(&op->listing->layout, op->disk, n, place);
    return sector && hr_data_size(sector->id) == op->listing->sector_size ? sector : NULL;
}

struct hr_span op_read(const struct file_op *op, unsigned n)
{
    const struct hr_sector *sector = find(op, n, NULL);
    return sector ? hr_sector_data(sector) : (struct hr_span){0};
}

enum status op_patch(const struct file_op *op, unsigned n, size_t offset, struct hr_span bytes)
{
    struct place place;
    const struct hr_sector *sector = find(op, n, &place);
    if (!sector || sector->id.flags & HR_BAD_DATA)
        return FAIL(op->error, STATUS_DAMAGED,
                    "this would have to write logical sector %u, which is %s", n,
                    sector ? "failing its checksum" : "missing");

    uint8_t data[LARGEST_SECTOR];
    struct hr_writer whole = hr_writer_at(data, sizeof data, 0);
    hr_put_span(&whole, hr_sector_data(sector));
    struct hr_writer part = hr_writer_at(data, whole.size, offset);
    hr_put_span(&part, bytes);
    assert(!whole.failed && !part.failed);
    disk_write(op->disk, place, HR_MARK_KEEP, data);
    return STATUS_OK;
}

void op_fill_marked(const struct file_op *op, unsigned n, uint8_t mark, struct hr_span bytes)
{
    assert(listing_is_free(op->listing, n) && bytes.size <= op->listing->sector_size);
    uint8_t data[LARGEST_SECTOR] = {0};
    struct hr_writer writer = hr_writer_at(data, sizeof data, 0);
    hr_put_span(&writer, bytes);
    struct place place;
    if (find(op, n, &place))
        disk_write(op->disk, place, mark, data);
}

void op_fill(const struct file_op *op, unsigned n, struct hr_span bytes)
{
    op_fill_marked(op, n, HR_MARK_DATA, bytes);
}

enum status op_bit(const struct file_op *op, unsigned n, size_t offset, unsigned bit, bool on)
{
    unsigned mask = 1U << bit % 8;
    uint8_t byte = hr_u8_at(op_read(op, n), offset + bit / 8);
    byte = (uint8_t)(on ? byte | mask : byte & ~mask);
    return op_patch(op, n, offset + bit / 8, hr_span_of(&byte, 1));
}

enum status op_check_directory_uncrossed(const struct file_op *op, unsigned first)
{
    const struct listing *listing = op->listing;
    for (size_t f = 0; f < listing->catalogue->file_count; f++) {
        const struct dos_file *file = &listing->catalogue->files[f];
        const struct claims *claims = listing_claims(listing, file);
        for (size_t i = 0; !file->deleted && !file->system && i < claims->count; i++)
            if (claims->items[i].n >= first && listing->uses[claims->items[i].n].reserved)
                return FAIL(op->error, STATUS_DAMAGED,
                            "%s runs through the directory: remove that file first", file->name);
    }
    return STATUS_OK;
}

enum status op_no_room(const struct file_op *op, size_t needed, size_t available, const char *unit)
{
    return FAIL(op->error, STATUS_DISK_FULL, "the disk is full: %s needs %zu %s%s, and %zu %s free",
                op->name, needed, unit, text_plural(needed), available,
                available == 1 ? "is" : "are");
}

enum status op_no_slots(const struct file_op *op, size_t needed, size_t available)
{
    return FAIL(op->error, STATUS_DISK_FULL,
                "the directory is full: %s needs %zu slot%s, and %zu %s free", op->name, needed,
                text_plural(needed), available, available == 1 ? "is" : "are");
}
