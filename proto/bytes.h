/*
 * The one way that Hubring reads and writes bytes.
 *
 * A reader or writer that would pass its end sets `failed` instead, and from then on does nothing:
 * reads give zeros and empty spans. So a parser takes all its fields and checks once.
 * Integers are little-endian unless the name ends in `be`. What every request uses is inline.
 */
#ifndef HUBRING_BYTES_H
#define HUBRING_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define HR_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Bytes that belong to somebody else. */
struct hr_span {
    const uint8_t *data;
    size_t size;
};

/* The text without its NUL. NULL gives an empty span. */
struct hr_span hr_span_of_text(const char *text);
bool hr_span_equal(struct hr_span a, struct hr_span b);

static inline struct hr_span hr_span_of(const void *data, size_t size)
{
    return (struct hr_span){data, size};
}

/* Single fields at fixed offsets. What lies outside `bytes` is zero, or an empty span. */

uint16_t hr_u16be_at(struct hr_span bytes, size_t offset);

static inline struct hr_span hr_span_at(struct hr_span bytes, size_t offset, size_t size)
{
    bool inside = size && offset <= bytes.size && size <= bytes.size - offset;
    return inside ? hr_span_of(bytes.data + offset, size) : hr_span_of(NULL, 0);
}

static inline uint8_t hr_u8_at(struct hr_span bytes, size_t offset)
{
    const uint8_t *at = hr_span_at(bytes, offset, sizeof(uint8_t)).data;
    return at ? *at : 0;
}

static inline uint16_t hr_u16_at(struct hr_span bytes, size_t offset)
{
    const uint8_t *at = hr_span_at(bytes, offset, sizeof(uint16_t)).data;
    return at ? (uint16_t)(at[0] | at[1] << 8) : 0;
}

static inline uint32_t hr_u32_at(struct hr_span bytes, size_t offset)
{
    const uint8_t *at = hr_span_at(bytes, offset, sizeof(uint32_t)).data;
    return at ? at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24 : 0;
}

/* Reading */

struct hr_reader {
    struct hr_span bytes;
    size_t at;
    bool failed;
};

void hr_skip(struct hr_reader *reader, size_t size);
struct hr_span hr_get_rest(struct hr_reader *reader);
uint16_t hr_get_u16be(struct hr_reader *reader);
uint64_t hr_get_u64(struct hr_reader *reader);

static inline struct hr_reader hr_reader_at(struct hr_span bytes, size_t offset)
{
    return (struct hr_reader){.bytes = bytes, .at = offset, .failed = offset > bytes.size};
}

static inline size_t hr_left(const struct hr_reader *reader)
{
    return reader->failed ? 0 : reader->bytes.size - reader->at;
}

/* True if every byte was read, and no more. */
static inline bool hr_finished(const struct hr_reader *reader)
{
    return !reader->failed && hr_left(reader) == 0;
}

static inline struct hr_span hr_get_span(struct hr_reader *reader, size_t size)
{
    if (size > hr_left(reader))
        reader->failed = true;
    if (reader->failed || size == 0)
        return hr_span_of(NULL, 0);
    reader->at += size;
    return hr_span_of(reader->bytes.data + reader->at - size, size);
}

static inline uint8_t hr_get_u8(struct hr_reader *reader)
{
    return hr_u8_at(hr_get_span(reader, sizeof(uint8_t)), 0);
}

static inline uint16_t hr_get_u16(struct hr_reader *reader)
{
    return hr_u16_at(hr_get_span(reader, sizeof(uint16_t)), 0);
}

static inline uint32_t hr_get_u32(struct hr_reader *reader)
{
    return hr_u32_at(hr_get_span(reader, sizeof(uint32_t)), 0);
}

/* Writing */

struct hr_writer {
    uint8_t *data;
    size_t size; /* where the next byte goes */
    size_t capacity;
    bool failed;
    /* Resizes `data`, as realloc does. NULL for a writer on fixed memory. */
    void *(*resize)(void *data, size_t capacity);
};

/* Makes room for `more` bytes than it holds, if it can. */
bool hr_grow(struct hr_writer *writer, size_t more);
/* Forgets the first `size` bytes, and moves the rest to the front. */
void hr_drop(struct hr_writer *writer, size_t size);
void hr_put_fill(struct hr_writer *writer, uint8_t value, size_t count);
void hr_put_u16be(struct hr_writer *writer, uint16_t value);
void hr_put_u64(struct hr_writer *writer, uint64_t value);

/* Writes into `capacity` bytes of the caller's, starting at `offset`. */
static inline struct hr_writer hr_writer_at(void *data, size_t capacity, size_t offset)
{
    bool outside = offset > capacity;
    return (struct hr_writer){
        .data = data, .size = outside ? capacity : offset, .capacity = capacity, .failed = outside};
}

static inline struct hr_span hr_written(const struct hr_writer *writer)
{
    return hr_span_of(writer->data, writer->size);
}

/* Adds `size` bytes for the caller to fill, or gives NULL. Good until the next write. */
static inline uint8_t *hr_reserve(struct hr_writer *writer, size_t size)
{
    if (writer->failed || (size > writer->capacity - writer->size && !hr_grow(writer, size))) {
        writer->failed = true;
        return NULL;
    }
    writer->size += size;
    return writer->data ? writer->data + writer->size - size : NULL;
}

static inline void hr_put_span(struct hr_writer *writer, struct hr_span bytes)
{
    uint8_t *room = hr_reserve(writer, bytes.size);
    if (room && bytes.data)
        memcpy(room, bytes.data, bytes.size);
}

static inline void hr_put_u8(struct hr_writer *writer, uint8_t value)
{
    hr_put_span(writer, hr_span_of(&value, sizeof value));
}

static inline void hr_put_u16(struct hr_writer *writer, uint16_t value)
{
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8)};
    hr_put_span(writer, hr_span_of(bytes, sizeof bytes));
}

static inline void hr_put_u32(struct hr_writer *writer, uint32_t value)
{
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                             (uint8_t)(value >> 24)};
    hr_put_span(writer, hr_span_of(bytes, sizeof bytes));
}

#endif
