#include "bytes.h"

enum {
    FIRST_CAPACITY = 256
};

struct hr_span hr_span_of_text(const char *text)
{
    return hr_span_of(text, text ? strlen(text) : 0);
}

bool hr_span_equal(struct hr_span a, struct hr_span b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

struct hr_span hr_get_rest(struct hr_reader *reader)
{
    return hr_get_span(reader, hr_left(reader));
}

void hr_skip(struct hr_reader *reader, size_t size)
{
    (void)hr_get_span(reader, size);
}

static uint16_t swapped(uint16_t value)
{
    return (uint16_t)(value << 8 | value >> 8);
}

uint16_t hr_get_u16be(struct hr_reader *reader)
{
    return swapped(hr_get_u16(reader));
}

uint64_t hr_get_u64(struct hr_reader *reader)
{
    struct hr_span bytes = hr_get_span(reader, 8);
    return (uint64_t)hr_u32_at(bytes, 4) << 32 | hr_u32_at(bytes, 0);
}

uint16_t hr_u16be_at(struct hr_span bytes, size_t offset)
{
    return swapped(hr_u16_at(bytes, offset));
}

bool hr_grow(struct hr_writer *writer, size_t more)
{
    if (!writer->resize || more > SIZE_MAX / 2 - writer->size)
        return false;
    size_t capacity = writer->capacity + writer->capacity / 2 + FIRST_CAPACITY;
    if (capacity < writer->size + more)
        capacity = writer->size + more;
    uint8_t *data = writer->resize(writer->data, capacity);
    if (!data)
        return false;
    writer->data = data;
    writer->capacity = capacity;
    return true;
}

void hr_drop(struct hr_writer *writer, size_t size)
{
    size_t kept = size < writer->size ? writer->size - size : 0;
    if (kept && size)
        memmove(writer->data, writer->data + size, kept);
    writer->size = kept;
}

void hr_put_fill(struct hr_writer *writer, uint8_t value, size_t count)
{
    uint8_t *room = hr_reserve(writer, count);
    if (room)
        memset(room, value, count);
}

void hr_put_u16be(struct hr_writer *writer, uint16_t value)
{
    hr_put_u16(writer, swapped(value));
}

void hr_put_u64(struct hr_writer *writer, uint64_t value)
{
    hr_put_u32(writer, (uint32_t)value);
    hr_put_u32(writer, (uint32_t)(value >> 32));
}
