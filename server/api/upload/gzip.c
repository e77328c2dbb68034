#include "gzip.h"

#include <zlib.h>

#include "bounds.h"
#include "libarchive.h"

enum {
    BLOCK_SIZE = 64 * KIB,
    GZIP_WRAPPER = 16, /* added to zlib's window size */
};

static bool starts_stream(const struct blob *blob, uint64_t offset)
{
    const struct signature *signature = signature_at(blob, offset);
    return signature && signature->support == &libarchive.read_support_filter_gzip;
}

/* Moves `offset` past the stream that starts there. */
static enum status check_stream(const struct blob *blob, uint64_t *offset, z_stream *stream,
                                struct usage *usage, struct error *error)
{
    uint8_t in[BLOCK_SIZE], out[BLOCK_SIZE];
    stream->avail_in = 0;
    for (int result = inflateReset(stream); result != Z_STREAM_END;) {
        if (result != Z_OK)
            return FAIL(error, STATUS_BAD_IMAGE,
                        "its gzip check fails, so nothing in it can be trusted: %s",
                        stream->msg ? stream->msg : "it is cut short");
        if (usage->checked > MAX_UNPACKED_SIZE)
            return FAIL(error, STATUS_TOO_LARGE, "the archive unpacks to more than %d MiB",
                        (int)(MAX_UNPACKED_SIZE / MIB));
        if (!stream->avail_in) {
            struct hr_writer block = hr_writer_at(in, sizeof in, 0);
            enum status status = blob_read(blob, *offset, sizeof in, &block, error);
            if (status != STATUS_OK)
                return status;
            *offset += block.size;
            stream->next_in = in;
            stream->avail_in = (uInt)block.size;
        }
        stream->next_out = out;
        stream->avail_out = sizeof out;
        result = inflate(stream, Z_NO_FLUSH);
        usage->checked += sizeof out - stream->avail_out;
    }
    *offset -= stream->avail_in;
    return STATUS_OK;
}

enum status gzip_check(const struct blob *blob, struct usage *usage, struct error *error)
{
    z_stream stream = {0};
    if (inflateInit2(&stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        return FAIL(error, STATUS_IO_ERROR, "zlib cannot start");
    enum status status = STATUS_OK;
    /* Streams may follow one another, and padding may follow the last. */
    for (uint64_t offset = 0;
         status == STATUS_OK && starts_stream(blob, offset) && !atomic_load(usage->abandoned);)
        status = check_stream(blob, &offset, &stream, usage, error);
    inflateEnd(&stream);
    return status;
}
