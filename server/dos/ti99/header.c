/* TI-99: what a descriptor says of its file. */
#include <stdlib.h>
#include <string.h>

#include "names.h"
#include "text.h"
#include "ti99.h"

enum {
    DEFAULT_RECORD_LENGTH = 80,
    FIRST_YEAR = 70,
    TYPE_SIZE = 24,
};

struct ti_header ti_header_get(struct hr_span descriptor)
{
    struct hr_reader reader = hr_reader_at(descriptor, 0);
    struct ti_header header;
    header.name = hr_get_span(&reader, TI_NAME_LENGTH);
    header.extended_length = hr_get_u16be(&reader);
    header.flags = hr_get_u8(&reader);
    header.records_a_sector = hr_get_u8(&reader);
    header.sectors = hr_get_u16be(&reader);
    header.end_offset = hr_get_u8(&reader);
    header.record_length = hr_get_u8(&reader);
    header.count = hr_get_u16(&reader);
    header.stamps = hr_get_span(&reader, 2 * TI_STAMP_SIZE);
    return header;
}

struct ti_header ti_header_of(struct listed_file listed)
{
    return ti_header_get(listing_read(listed.listing, ti_descriptor_of(listed.file)));
}

void ti_header_put(struct hr_writer *writer, const struct ti_header *header)
{
    hr_put_span(writer, header->name);
    hr_put_fill(writer, 0, TI_NAME_LENGTH - header->name.size);
    hr_put_u16be(writer, header->extended_length);
    hr_put_u8(writer, header->flags);
    hr_put_u8(writer, header->records_a_sector);
    hr_put_u16be(writer, header->sectors);
    hr_put_u8(writer, header->end_offset);
    hr_put_u8(writer, header->record_length);
    hr_put_u16(writer, header->count);
    hr_put_span(writer, header->stamps);
    hr_put_fill(writer, 0, 2 * TI_STAMP_SIZE - header->stamps.size);
}

size_t ti_header_size(const struct ti_header *header)
{
    size_t size = (size_t)header->sectors * TI_SECTOR_SIZE;
    return size && header->end_offset ? size - TI_SECTOR_SIZE + header->end_offset : size;
}

static struct hr_span unpadded(struct hr_span field)
{
    while (field.size && strchr(" ", hr_u8_at(field, field.size - 1))) /* a space or a NUL */
        field.size--;
    return field;
}

bool ti_is_name(struct hr_span field)
{
    struct hr_span name = unpadded(field);
    for (size_t i = 0; i < name.size; i++)
        if (hr_u8_at(name, i) <= ' ' || hr_u8_at(name, i) > '~' || hr_u8_at(name, i) == '.')
            return false;
    return name.size > 0;
}

void ti_name_show(char *out, size_t size, struct hr_span field)
{
    name_show(out, size, unpadded(field));
}

bool ti_is_descriptor(struct hr_span bytes)
{
    struct ti_header header = ti_header_get(bytes);
    return header.stamps.size && ti_is_name(header.name) && header.extended_length == 0 &&
           !(header.flags & ~(TI_KNOWN_FLAGS | TI_OTHER_FLAGS)) &&
           (header.flags & TI_PROGRAM || header.record_length || header.records_a_sector ||
            (header.flags & TI_VARIABLE && header.sectors));
}

/* A time word of 5, 6 and 5 bits with the seconds halved, then a date word of 7, 4 and 5. */
static void show_stamp(char *out, size_t size, struct hr_span stamp)
{
    unsigned time = hr_u16be_at(stamp, 0), date = hr_u16be_at(stamp, 2);
    unsigned year = date >> 9, month = date >> 5 & 15, day = date & 31;
    unsigned hour = time >> 11, minute = time >> 5 & 63, second = (time & 31) * 2;
    if (month >= 1 && month <= 12 && day >= 1 && hour < 24 && minute < 60 && second < 60)
        text_format(out, size, "%u-%02u-%02uT%02u:%02u:%02u",
                    year + (year < FIRST_YEAR ? 2000 : 1900), month, day, hour, minute, second);
}

static const struct {
    uint8_t flags;
    const char *name;
    const char *spellings[3];
} types[] = {
    {TI_PROGRAM, "PROGRAM", {"PROGRAM", "PRG", "P"}},
    {0, "DIS/FIX", {"DISFIX", "DISPLAYFIXED", "DF"}},
    {TI_VARIABLE, "DIS/VAR", {"DISVAR", "DISPLAYVARIABLE", "DV"}},
    {TI_INTERNAL, "INT/FIX", {"INTFIX", "INTERNALFIXED", "IF"}},
    {TI_INTERNAL | TI_VARIABLE, "INT/VAR", {"INTVAR", "INTERNALVARIABLE", "IV"}},
};

void ti_header_describe(const struct ti_header *header, struct dos_file *file)
{
    unsigned kind =
        header->flags & TI_PROGRAM ? TI_PROGRAM : header->flags & (TI_INTERNAL | TI_VARIABLE);
    for (size_t i = 0; i < HR_COUNT(types); i++)
        if (types[i].flags == kind)
            TEXT_SET(file->type, types[i].name);
    file->size = (long)ti_header_size(header);
    file->sectors = header->sectors + 1;
    file->protected = header->flags & TI_PROTECTED;
    /* Only a fixed record can fill a sector. */
    if (kind != TI_PROGRAM)
        file->record_length =
            header->record_length || kind & TI_VARIABLE ? header->record_length : TI_SECTOR_SIZE;
    if (kind != TI_PROGRAM && !(kind & TI_VARIABLE))
        file->records = header->count;
    show_stamp(file->created, sizeof file->created, hr_span_at(header->stamps, 0, TI_STAMP_SIZE));
    show_stamp(file->updated, sizeof file->updated,
               hr_span_at(header->stamps, TI_STAMP_SIZE, TI_STAMP_SIZE));
}

static bool find_type(const char *letters, uint8_t *flags)
{
    for (size_t i = 0; i < HR_COUNT(types); i++) {
        *flags = types[i].flags;
        for (size_t s = 0; s < HR_COUNT(types[i].spellings); s++)
            if (strcmp(letters, types[i].spellings[s]) == 0)
                return true;
    }
    return false;
}

enum status ti_parse_type(const char *text, struct ti_header *header, struct error *error)
{
    char letters[TYPE_SIZE];
    size_t words = strcspn(text, "0123456789");
    name_fit(letters, sizeof letters - 1, hr_span_of(text, words), "");
    char *end;
    unsigned long length = strtoul(text + words, &end, 10);
    bool known = find_type(letters, &header->flags) && !*end;
    bool program = header->flags & TI_PROGRAM;
    if (!text[words])
        length = program ? 0 : DEFAULT_RECORD_LENGTH;
    if (!known || length > UINT8_MAX || program != (length == 0))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%.40s\" is no TI file type: give PROGRAM, or DIS/VAR, DIS/FIX, INT/VAR or "
                    "INT/FIX and a record length from 1 to 255",
                    text);
    header->record_length = (uint8_t)length;
    if (!program)
        header->records_a_sector =
            (uint8_t)(TI_SECTOR_SIZE / (length + !!(header->flags & TI_VARIABLE)));
    return STATUS_OK;
}
