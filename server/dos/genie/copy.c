/* Copying a file with its whole entry, which each family of DOS lays out a little differently. */
#include <time.h>

#include "alloc.h"
#include "genie.h"
#include "names.h"

enum {
    GDOS_YEARS = 16,
    LDOS_YEARS = 8,
    LDOS_YEARS_WITH_TIME = 32,
    TM_FIRST_YEAR = 1900,
};

static void set_u16(uint8_t head[ENTRY_EXTENTS], size_t at, uint16_t value)
{
    struct hr_writer writer = hr_writer_at(head, ENTRY_EXTENTS, at);
    hr_put_u16(&writer, value);
}

/* A date that the DOS cannot hold is left out. */
static void set_date(const struct volume *to, const struct dos_file *source,
                     uint8_t head[ENTRY_EXTENTS])
{
    struct tm date = {0};
    const char *rest = strptime(*source->updated ? source->updated : source->created, "%F", &date);
    if (!rest || date.tm_year + TM_FIRST_YEAR < FIRST_YEAR)
        return;
    strptime(rest, "T%R", &date);
    unsigned year = (unsigned)(date.tm_year + TM_FIRST_YEAR - FIRST_YEAR);
    unsigned month = (unsigned)date.tm_mon + 1, day = (unsigned)date.tm_mday;
    unsigned ldos_years = entry_has_time(to) ? LDOS_YEARS_WITH_TIME : LDOS_YEARS;

    if (to->family == FAMILY_GDOS && year < GDOS_YEARS) {
        head[ENTRY_FLAGS] |= (uint8_t)day;
        head[ENTRY_DATE] = (uint8_t)(year << 4 | month);
    } else if (to->family == FAMILY_TRSDOS13) {
        head[ENTRY_FLAGS] = (uint8_t)month;
        head[ENTRY_DATE] = (uint8_t)(date.tm_year % 100);
    } else if (to->family == FAMILY_LDOS && year < ldos_years) {
        head[ENTRY_FLAGS] |= (uint8_t)month;
        head[ENTRY_DATE] = (uint8_t)(day << 3 | year % LDOS_YEARS);
        struct hr_writer time = hr_writer_at(head, ENTRY_EXTENTS, ENTRY_ACCESS_PASSWORD);
        if (entry_has_time(to))
            hr_put_u16be(&time,
                         (uint16_t)((unsigned)(date.tm_hour << 11 | date.tm_min << 5) | year));
    }
}

/* TRSDOS 1.3 hashes in its own way, and a hash does not give the password back. */
static void translate_password(const struct file_op *op, struct hr_span entry, size_t at,
                               uint8_t head[ENTRY_EXTENTS])
{
    const struct entry_format *from = entry_format(op->source.listing->state);
    const struct entry_format *to = entry_format(op->listing->state);
    uint16_t hash = hr_u16_at(entry, at);
    if (hash == from->blank_password)
        return;
    bool alike = from->blank_password == to->blank_password;
    set_u16(head, at, alike ? hash : to->usual_password);
    if (!alike && hash != from->usual_password)
        op_warn(op, "the %s password of %s is now PASSWORD",
                at == ENTRY_UPDATE_PASSWORD ? "update" : "access", op->name);
}

static void translate_entry(const struct file_op *op, uint8_t head[ENTRY_EXTENTS])
{
    const struct volume *from = op->source.listing->state, *to = op->listing->state;
    struct hr_span entry = entry_at(from, op->source.file->entry);
    unsigned flags = hr_u8_at(entry, ENTRY_FLAGS);
    head[ENTRY_KIND] = hr_u8_at(entry, ENTRY_KIND);
    head[ENTRY_RECORD_LENGTH] = hr_u8_at(entry, ENTRY_RECORD_LENGTH);
    if (flags & entry_format(from)->updated)
        head[ENTRY_FLAGS] |= entry_format(to)->updated;
    if (flags & entry_format(from)->keeps_space)
        head[ENTRY_FLAGS] |= entry_format(to)->keeps_space;
    translate_password(op, entry, ENTRY_UPDATE_PASSWORD, head);
    if (!entry_has_time(from) && !entry_has_time(to))
        translate_password(op, entry, ENTRY_ACCESS_PASSWORD, head);
    struct hr_writer name = hr_writer_at(head, ENTRY_EXTENTS, ENTRY_NAME);
    if (op_keeps_name(op))
        hr_put_span(&name, entry_name(entry));
}

/* From a DOS that is no relative, by what the catalogue says. */
static void translate_attributes(const struct file_op *op, uint8_t head[ENTRY_EXTENTS])
{
    const struct dos_file *source = op->source.file;
    head[ENTRY_RECORD_LENGTH] = (uint8_t)source->record_length;
    if (source->hidden)
        head[ENTRY_KIND] |= ENTRY_INVISIBLE;
    if (source->protected) {
        head[ENTRY_KIND] |= LEVEL_READ;
        set_u16(head, ENTRY_UPDATE_PASSWORD, entry_format(op->listing->state)->usual_password);
    }
}

static bool have_same_entries(const struct volume *a, const struct volume *b)
{
    return (a->family == b->family && entry_has_time(a) == entry_has_time(b)) ||
           (volume_is_genie(a) && volume_is_genie(b));
}

/* `from` is NULL for a DOS that is no relative. */
static void copy_head(const struct file_op *op, const struct volume *from,
                      uint8_t head[ENTRY_EXTENTS])
{
    const struct volume *to = op->listing->state;
    const struct dos_file *source = op->source.file;
    struct hr_writer writer = hr_writer_at(head, ENTRY_EXTENTS, 0);
    if (from && have_same_entries(from, to)) {
        hr_put_span(&writer, hr_span_at(entry_at(from, source->entry), 0, ENTRY_EXTENTS));
        writer = hr_writer_at(head, ENTRY_EXTENTS, ENTRY_NAME);
        if (!op_keeps_name(op))
            name_put_typed(&writer, op->name, '/');
        return;
    }
    /* A name that is kept may be one that could not be typed, so it comes from the entry. */
    const char *name = from && op_keeps_name(op) ? "" : op->name;
    entry_put_head(&writer, to, ENTRY_IN_USE, 0, name, (size_t)source->size);
    (from ? translate_entry : translate_attributes)(op, head);
    set_date(to, source, head);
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
    struct listed_file source = op->source;
    const struct volume *to = op->listing->state;
    const struct volume *from =
        source.listing->driver == op->listing->driver ? source.listing->state : NULL;
    struct hr_writer data = buffer_new();
    if (!from)
        listing_gather(source.listing, source.file, &data);
    else if (from->granule_sectors == to->granule_sectors)
        gather_granules(source, &data);
    else
        listing_gather_sectors(source.listing, source.file, &data);

    struct genie_file file = {.data = hr_written(&data)};
    copy_head(op, from, file.head);
    if (from && source.file->system && op_keeps_name(op))
        file.place_of = source;
    unsigned slot;
    enum status status = genie_store(op, &file, &slot);
    buffer_free(&data);
    return status;
}
