#include "pack.h"

#include <zlib.h>

#include "alloc.h"

enum {
    WORTH_PACKING = 1100, /* above the largest usual sector, so that a plain write never waits */
    MAX_UNPACKED = 64 * 1024 * 1024,
};

void pack(struct packed *packed)
{
    struct hr_span plain = hr_written(&packed->bytes);
    if (packed->size || plain.size < WORTH_PACKING)
        return;
    struct hr_writer smaller = buffer_new();
    uLongf size = plain.size - 1;
    if (compress2(hr_reserve(&smaller, size), &size, plain.data, plain.size, Z_BEST_SPEED) !=
        Z_OK) {
        buffer_free(&smaller);
        return;
    }
    smaller.size = size;
    buffer_free(&packed->bytes);
    *packed = (struct packed){smaller, plain.size};
}

bool unpack(struct hr_span bytes, uint64_t size, struct hr_writer *out)
{
    if (size > MAX_UNPACKED)
        return false;
    uLongf got = (uLongf)size;
    return uncompress(hr_reserve(out, got), &got, bytes.data, bytes.size) == Z_OK && got == size;
}

uint32_t checksum_add(uint32_t checksum, struct hr_span bytes)
{
    return bytes.size ? (uint32_t)crc32_z(checksum, bytes.data, bytes.size) : checksum;
}
