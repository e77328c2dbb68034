#include "blob.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"

struct blob blob_new(void)
{
    return (struct blob){.descriptor = -1, .tail = buffer_new()};
}

void blob_free(struct blob *blob)
{
    if (blob->descriptor >= 0)
        close(blob->descriptor);
    buffer_free(&blob->tail);
    *blob = blob_new();
}

struct blob blob_take(struct blob *blob)
{
    struct blob taken = *blob;
    *blob = blob_new();
    return taken;
}

uint64_t blob_size(const struct blob *blob)
{
    return blob->spilled + blob->tail.size;
}

static enum status file_failure(int cause, struct error *error)
{
    bool full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    return FAIL(error, full ? STATUS_STORAGE_FULL : STATUS_IO_ERROR,
                "a temporary file beside the database failed: %s", strerror(cause));
}

enum status blob_spill(struct blob *blob, struct library *library, struct error *error)
{
    if (blob->descriptor < 0) {
        enum status status = library_temporary_file(library, &blob->descriptor, error);
        if (status != STATUS_OK)
            return status;
    }
    while (blob->tail.size) {
        ssize_t written = write(blob->descriptor, blob->tail.data, blob->tail.size);
        if (written < 0)
            return file_failure(errno, error);
        hr_drop(&blob->tail, (size_t)written);
        blob->spilled += (size_t)written;
    }
    buffer_free(&blob->tail);
    return STATUS_OK;
}

static size_t at_most(size_t size, uint64_t limit)
{
    return size < limit ? size : (size_t)limit;
}

enum status blob_read(const struct blob *blob, uint64_t offset, size_t size, struct hr_writer *out,
                      struct error *error)
{
    if (offset < blob->spilled) {
        size_t part = at_most(size, blob->spilled - offset);
        ssize_t got = pread(blob->descriptor, hr_reserve(out, part), part, (off_t)offset);
        if (got != (ssize_t)part)
            return file_failure(got < 0 ? errno : EIO, error);
        offset += part;
        size -= part;
    }
    if (size && offset < blob_size(blob)) {
        size_t part = at_most(size, blob_size(blob) - offset);
        hr_put_span(out, hr_span_at(hr_written(&blob->tail), offset - blob->spilled, part));
    }
    return STATUS_OK;
}

struct hr_span blob_peek(const struct blob *blob, uint64_t offset, uint8_t *room, size_t size)
{
    struct hr_writer out = hr_writer_at(room, size, 0);
    struct error ignored;
    return hr_span_of(room, blob_read(blob, offset, size, &out, &ignored) ? 0 : out.size);
}

enum status blob_load(struct blob *blob, struct hr_span *bytes, struct error *error)
{
    enum status status = STATUS_OK;
    if (blob->spilled) {
        struct blob parts = blob_take(blob);
        status = blob_read(&parts, 0, blob_size(&parts), &blob->tail, error);
        blob_free(&parts);
    }
    *bytes = hr_written(&blob->tail);
    return status;
}
