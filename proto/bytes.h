/*
 * The one way that Hubring reads and writes bytes.
 *
 * A reader or writer that would pass its end sets `failed` instead, and from then on does nothing:
 * reads give zeros and empty spans. So a parser takes all its fields and checks once.
 * Integers are little-endian unless the name ends in `be`.
 */
#ifndef HUBRING_BYTES_H
#define HUBRING_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HR_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Bytes that belong to somebody else. */
struct hr_span {
    const uint8_t *data;
    size_t size;
};

struct hr_span hr_span_of(const void *data, size_t size);
/* The text without its NUL. NULL gives an empty span. */
struct hr_span hr_span_of_text(const char *text);
bool hr_span_equal(struct hr_span a, struct hr_span b);

struct hr_reader {
    struct hr_span bytes;
    size_t at;
    bool failed;
};

struct hr_reader hr_reader_at(struct hr_span bytes, size_t offset);
size_t hr_left(const struct hr_reader *reader);
/* True if every byte was read, and no more. */
bool hr_finished(const struct hr_reader *reader);
void hr_skip(struct hr_reader *reader, size_t size);
struct hr_span hr_get_span(struct hr_reader *reader, size_t size);
struct hr_span hr_get_rest(struct hr_reader *reader);
uint8_t hr_get_u8(struct hr_reader *reader);
uint16_t hr_get_u16(struct hr_reader *reader);
uint16_t hr_get_u16be(struct hr_reader *reader);
uint32_t hr_get_u32(struct hr_reader *reader);
uint64_t hr_get_u64(struct hr_reader *reader);

/* Single fields at fixed offsets. What lies outside `bytes` is zero, or an empty span. */
uint8_t hr_u8_at(struct hr_span bytes, size_t offset);
uint16_t hr_u16_at(struct hr_span bytes, size_t offset);
uint16_t hr_u16be_at(struct hr_span bytes, size_t offset);
uint32_t hr_u32_at(struct hr_span bytes, size_t offset);
struct hr_span hr_span_at(struct hr_span bytes, size_t offset, size_t size);

struct hr_writer {
    uint8_t *data;
    size_t size; /* where the next byte goes */
    size_t capacity;
    bool failed;
    /* Resizes `data`, as realloc does. NULL for a writer on fixed memory. */
    void *(*resize)(void *data, size_t capacity);
};

/* Writes into `capacity` bytes of the caller's, starting at `offset`. */
struct hr_writer hr_writer_at(void *data, size_t capacity, size_t offset);
struct hr_span hr_written(const struct hr_writer *writer);
/* Adds `size` bytes for the caller to fill, or gives NULL. Good until the next write. */
uint8_t *hr_reserve(struct hr_writer *writer, size_t size);
/* Forgets the first `size` bytes, and moves the rest to the front. */
void hr_drop(struct hr_writer *writer, size_t size);
void hr_put_span(struct hr_writer *writer, struct hr_span bytes);
void hr_put_fill(struct hr_writer *writer, uint8_t value, size_t count);
void hr_put_u8(struct hr_writer *writer, uint8_t value);
void hr_put_u16(struct hr_writer *writer, uint16_t value);
void hr_put_u16be(struct hr_writer *writer, uint16_t value);
void hr_put_u32(struct hr_writer *writer, uint32_t value);
void hr_put_u64(struct hr_writer *writer, uint64_t value);

#endif
