#include "pack.h"

#include <assert.h>
#include <zlib.h>

#include "alloc.h"

enum {
    WORTH_PACKING = 1100, /* above the largest usual sector, so that a plain write never waits */
    PIECE = 64 * 1024,
    MAX_UNPACKED = 64 * 1024 * 1024,
};

/* What comes out goes over what zlib has taken in, and waits in `ahead` if it has outrun that. */
void pack(struct packed *packed)
{
    struct hr_writer *bytes = &packed->bytes;
    z_stream stream = {.next_in = bytes->data, .avail_in = (unsigned)bytes->size};
    if (packed->size || bytes->size < WORTH_PACKING || deflateInit(&stream, Z_BEST_SPEED) != Z_OK)
        return;
    packed->size = bytes->size;
    bytes->size = 0;
    struct hr_writer ahead = buffer_new();
    for (int result = Z_OK; result == Z_OK;) {
        stream.next_out = hr_reserve(&ahead, PIECE);
        assert(ahead.data);
        stream.avail_out = PIECE;
        result = deflate(&stream, Z_FINISH);
        ahead.size -= stream.avail_out;
        size_t room = stream.total_in - bytes->size;
        size_t size = ahead.size < room || result != Z_OK ? ahead.size : room;
        hr_put_span(bytes, hr_span_of(ahead.data, size));
        hr_drop(&ahead, size);
    }
    deflateEnd(&stream);
    buffer_free(&ahead);
    bytes->data = xrealloc(bytes->data, bytes->size);
    bytes->capacity = bytes->size;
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
