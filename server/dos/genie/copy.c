/* Copying a file with its whole entry, which the two families of DOS lay out a little apart. */
#include <stdlib.h>

#include "alloc.h"
#include "genie.h"

enum {
    GDOS_YEARS = 16,
    AT_MONTH = sizeof "1984", /* in a date such as "1984-03-01" */
    AT_DAY = sizeof "1984-03",
};

static unsigned number_at(const char *date, size_t at)
{
    return (unsigned)strtoul(date + at, NULL, 10);
}

static void translate_from_trsdos(const struct volume *from, const struct volume *to,
                                  const char *date, uint8_t head[ENTRY_EXTENTS])
{
    unsigned flags = (head[ENTRY_FLAGS] & LDOS_KEEPS_SPACE ? FLAG_KEEPS_SPACE : 0) |
                     (head[ENTRY_FLAGS] & LDOS_UPDATED ? FLAG_UPDATED : 0);
    unsigned year = number_at(date, 0) - FIRST_YEAR;
    bool dated = to->family == FAMILY_GDOS && year < GDOS_YEARS;
    head[ENTRY_FLAGS] = (uint8_t)(flags | (dated ? number_at(date, AT_DAY) : 0));
    head[ENTRY_DATE] = (uint8_t)(dated ? year << 4 | number_at(date, AT_MONTH) : 0);
    struct hr_writer password = hr_writer_at(head, ENTRY_EXTENTS, ENTRY_ACCESS_PASSWORD);
    if (genie_has_times(from))
        hr_put_u16(&password, PASSWORD_BLANK);
}

static void copy_head(const struct file_op *op, uint8_t head[ENTRY_EXTENTS])
{
    const struct volume *from = op->source.listing->state, *to = op->listing->state;
    const struct dos_file *source = op->source.file;
    struct hr_writer writer = hr_writer_at(head, ENTRY_EXTENTS, 0);
    hr_put_span(&writer, hr_span_at(entry_at(from, source->entry), 0, ENTRY_EXTENTS));
    writer = hr_writer_at(head, ENTRY_EXTENTS, ENTRY_NAME);
    if (!op_keeps_name(op))
        entry_put_name(&writer, op->name);
    if (!volume_is_genie(from))
        translate_from_trsdos(from, to, source->updated, head);
}

/* Programs keep data past a file's end, and room for it to grow: so all its granules go along. */
static void gather_granules(struct listed_file source, struct hr_writer *data)
{
    const struct claims *claims = listing_claims(source.listing, source.file);
    for (size_t i = 0; i < claims->count; i++) {
        struct hr_span sector = listing_read(source.listing, claims->items[i].n);
        hr_put_span(data, sector);
        hr_put_fill(data, 0, SECTOR_SIZE - sector.size);
    }
}

enum status genie_copy(const struct file_op *op)
{
    const struct volume *from = op->source.listing->state, *to = op->listing->state;
    struct hr_writer data = buffer_new();
    if (from->granule_sectors == to->granule_sectors)
        gather_granules(op->source, &data);
    else
        listing_gather_sectors(op->source.listing, op->source.file, &data);

    struct genie_file file = {.data = hr_written(&data)};
    copy_head(op, file.head);
    if (op->source.file->system && op_keeps_name(op))
        file.place_of = op->source;
    unsigned slot;
    enum status status = genie_store(op, &file, &slot);
    buffer_free(&data);
    return status;
}
