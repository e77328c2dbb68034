/*
 * A RAR5 header is a CRC, its size, type and flags, perhaps the sizes of its extra records and of
 * the data that follows, and then its type's own fields. Numbers have seven bits a byte.
 */
#include "rar.h"

#define MAGIC_4 "Rar!\x1A\7\0"
#define MAGIC_5 "Rar!\x1A\7\1"

enum {
    MAGIC_SIZE = 7,
    FIRST_HEADER_AT = 8,
    HEADER_SPAN = 4096, /* that is looked at */
    NUMBER_BITS = 7,
    NUMBER_GOES_ON = 0x80,

    TYPE_MAIN = 1,
    TYPE_FILE = 2,
    TYPE_ENCRYPTION = 4,
    TYPE_END = 5,
    HAS_EXTRA = 0x01,
    HAS_DATA = 0x02,
    IS_SPLIT = 0x18,
    MAIN_VOLUME = 0x01,
    END_GOES_ON = 0x01,
    FILE_HAS_TIME = 0x02,
    FILE_HAS_CRC = 0x04,
    METHOD_MASK = 0x380,
    EXTRA_ENCRYPTION = 1,

    RAR4_FLAGS_AT = MAGIC_SIZE + 3,
    RAR4_VOLUME = 0x01,
    RAR4_ENCRYPTED = 0x80,
};

struct rar_header {
    uint8_t bytes[HEADER_SPAN];
    uint64_t type, flags;
    struct hr_reader fields, extra;
};

static uint64_t get_number(struct hr_reader *reader)
{
    uint64_t number = 0;
    for (unsigned shift = 0, byte = NUMBER_GOES_ON; byte & NUMBER_GOES_ON && shift < 64;
         shift += NUMBER_BITS) {
        byte = hr_get_u8(reader);
        number |= (uint64_t)(byte & (NUMBER_GOES_ON - 1)) << shift;
    }
    return number;
}

static bool starts_with(const struct blob *blob, const char *magic)
{
    uint8_t bytes[MAGIC_SIZE];
    return hr_span_equal(blob_peek(blob, 0, bytes, sizeof bytes), hr_span_of(magic, MAGIC_SIZE));
}

/* Moves `offset` past the header and its data. */
static bool next_header(const struct blob *blob, uint64_t *offset, struct rar_header *header)
{
    struct hr_span span = blob_peek(blob, *offset, header->bytes, sizeof header->bytes);
    struct hr_reader *fields = &header->fields;
    *fields = hr_reader_at(span, sizeof(uint32_t));
    uint64_t size = get_number(fields), end = fields->at + size;
    header->type = get_number(fields);
    header->flags = get_number(fields);
    uint64_t extra = header->flags & HAS_EXTRA ? get_number(fields) : 0;
    uint64_t data = header->flags & HAS_DATA ? get_number(fields) : 0;
    if (fields->failed || size > blob_size(blob) || extra > size || data > INT64_MAX)
        return false;
    header->extra = hr_reader_at(hr_span_at(span, (size_t)(end - extra), (size_t)extra), 0);
    *offset += end + data;
    return true;
}

struct rar_archive rar_examine(const struct blob *blob)
{
    struct rar_archive rar = {0};
    struct rar_header header;
    if (starts_with(blob, MAGIC_4)) {
        unsigned flags = hr_u16_at(blob_peek(blob, RAR4_FLAGS_AT, header.bytes, 2), 0);
        rar.encrypted = flags & RAR4_ENCRYPTED;
        rar.volume = flags & RAR4_VOLUME;
    }
    if (!starts_with(blob, MAGIC_5))
        return rar;
    for (uint64_t offset = FIRST_HEADER_AT; next_header(blob, &offset, &header);) {
        rar.encrypted = header.type == TYPE_ENCRYPTION;
        if (header.type == TYPE_MAIN)
            rar.volume = get_number(&header.fields) & MAIN_VOLUME;
        if (header.type == TYPE_END)
            rar.goes_on = get_number(&header.fields) & END_GOES_ON;
        if (!rar.volume || header.type == TYPE_END)
            break;
    }
    return rar;
}

static bool has_encryption_record(struct hr_reader extra)
{
    while (hr_left(&extra) && !extra.failed) {
        struct hr_reader record = hr_reader_at(hr_get_span(&extra, (size_t)get_number(&extra)), 0);
        if (get_number(&record) == EXTRA_ENCRYPTION)
            return true;
    }
    return false;
}

struct rar_member rar5_next_member(const struct blob *blob, uint64_t *offset)
{
    struct rar_member member = {0};
    struct rar_header header;
    if (!*offset && !starts_with(blob, MAGIC_5))
        return member;
    *offset = *offset ? *offset : FIRST_HEADER_AT;
    do {
        if (!next_header(blob, offset, &header))
            return member;
    } while (header.type != TYPE_FILE);

    uint64_t flags = get_number(&header.fields);
    get_number(&header.fields); /* size */
    get_number(&header.fields); /* attributes */
    if (flags & FILE_HAS_TIME)
        hr_get_u32(&header.fields);
    member.has_crc = flags & FILE_HAS_CRC;
    member.crc = member.has_crc ? hr_get_u32(&header.fields) : 0;
    member.stored = !(get_number(&header.fields) & METHOD_MASK);
    member.split = header.flags & IS_SPLIT;
    member.encrypted = has_encryption_record(header.extra);
    return member;
}
