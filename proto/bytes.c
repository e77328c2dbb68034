#include "bytes.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 256
};

struct hr_span hr_span_of(const void *data, size_t size)
{
    return (struct hr_span){data, size};
}

struct hr_span hr_span_of_text(const char *text)
{
    return hr_span_of(text, text ? strlen(text) : 0);
}

bool hr_span_equal(struct hr_span a, struct hr_span b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

struct hr_reader hr_reader_at(struct hr_span bytes, size_t offset)
{
    return (struct hr_reader){.bytes = bytes, .at = offset, .failed = offset > bytes.size};
}

size_t hr_left(const struct hr_reader *reader)
{
    return reader->failed ? 0 : reader->bytes.size - reader->at;
}

bool hr_finished(const struct hr_reader *reader)
{
    return !reader->failed && hr_left(reader) == 0;
}

struct hr_span hr_get_span(struct hr_reader *reader, size_t size)
{
    if (size > hr_left(reader))
        reader->failed = true;
    if (reader->failed || size == 0)
        return (struct hr_span){0};
    reader->at += size;
    return hr_span_of(reader->bytes.data + reader->at - size, size);
}

struct hr_span hr_get_rest(struct hr_reader *reader)
{
    return hr_get_span(reader, hr_left(reader));
}

void hr_skip(struct hr_reader *reader, size_t size)
{
    (void)hr_get_span(reader, size);
}

static uint32_t little_endian(struct hr_span bytes)
{
    uint32_t value = 0;
    for (size_t i = bytes.size; i > 0; i--)
        value = value << 8 | bytes.data[i - 1];
    return value;
}

static uint16_t swapped(uint16_t value)
{
    return (uint16_t)(value << 8 | value >> 8);
}

uint8_t hr_get_u8(struct hr_reader *reader)
{
    return (uint8_t)little_endian(hr_get_span(reader, 1));
}

uint16_t hr_get_u16(struct hr_reader *reader)
{
    return (uint16_t)little_endian(hr_get_span(reader, 2));
}

uint16_t hr_get_u16be(struct hr_reader *reader)
{
    return swapped(hr_get_u16(reader));
}

uint32_t hr_get_u32(struct hr_reader *reader)
{
    return little_endian(hr_get_span(reader, 4));
}

uint64_t hr_get_u64(struct hr_reader *reader)
{
    struct hr_span bytes = hr_get_span(reader, 8);
    return (uint64_t)hr_u32_at(bytes, 4) << 32 | hr_u32_at(bytes, 0);
}

struct hr_span hr_span_at(struct hr_span bytes, size_t offset, size_t size)
{
    struct hr_reader reader = hr_reader_at(bytes, offset);
    return hr_get_span(&reader, size);
}

uint8_t hr_u8_at(struct hr_span bytes, size_t offset)
{
    return offset < bytes.size ? bytes.data[offset] : 0;
}

uint16_t hr_u16_at(struct hr_span bytes, size_t offset)
{
    return (uint16_t)little_endian(hr_span_at(bytes, offset, 2));
}

uint16_t hr_u16be_at(struct hr_span bytes, size_t offset)
{
    return swapped(hr_u16_at(bytes, offset));
}

uint32_t hr_u32_at(struct hr_span bytes, size_t offset)
{
    return little_endian(hr_span_at(bytes, offset, 4));
}

struct hr_writer hr_writer_at(void *data, size_t capacity, size_t offset)
{
    bool outside = offset > capacity;
    return (struct hr_writer){
        .data = data, .size = outside ? capacity : offset, .capacity = capacity, .failed = outside};
}

struct hr_span hr_written(const struct hr_writer *writer)
{
    return hr_span_of(writer->data, writer->size);
}

static bool grow(struct hr_writer *writer, size_t more)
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

uint8_t *hr_reserve(struct hr_writer *writer, size_t size)
{
    if (writer->failed || (size > writer->capacity - writer->size && !grow(writer, size))) {
        writer->failed = true;
        return NULL;
    }
    writer->size += size;
    return writer->data ? writer->data + writer->size - size : NULL;
}

void hr_drop(struct hr_writer *writer, size_t size)
{
    size_t kept = size < writer->size ? writer->size - size : 0;
    if (kept && size)
        memmove(writer->data, writer->data + size, kept);
    writer->size = kept;
}

void hr_put_span(struct hr_writer *writer, struct hr_span bytes)
{
    uint8_t *room = hr_reserve(writer, bytes.size);
    if (room && bytes.size)
        memcpy(room, bytes.data, bytes.size);
}

void hr_put_fill(struct hr_writer *writer, uint8_t value, size_t count)
{
    uint8_t *room = hr_reserve(writer, count);
    if (room)
        memset(room, value, count);
}

static void put_little_endian(struct hr_writer *writer, uint32_t value, size_t size)
{
    uint8_t *room = hr_reserve(writer, size);
    for (size_t i = 0; room && i < size; i++)
        room[i] = (uint8_t)(value >> 8 * i);
}

void hr_put_u8(struct hr_writer *writer, uint8_t value)
{
    put_little_endian(writer, value, 1);
}

void hr_put_u16(struct hr_writer *writer, uint16_t value)
{
    put_little_endian(writer, value, 2);
}

void hr_put_u16be(struct hr_writer *writer, uint16_t value)
{
    put_little_endian(writer, swapped(value), 2);
}

void hr_put_u32(struct hr_writer *writer, uint32_t value)
{
    put_little_endian(writer, value, 4);
}

void hr_put_u64(struct hr_writer *writer, uint64_t value)
{
    hr_put_u32(writer, (uint32_t)value);
    hr_put_u32(writer, (uint32_t)(value >> 32));
}
