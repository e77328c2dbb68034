#include "reader.h"

#include <string.h>

#include "alloc.h"
#include "gzip.h"
#include "libarchive.h"

bool reader_may_go_on(struct reader *reader, uint64_t coming)
{
    if (reader->status == STATUS_OK && reader->usage)
        reader->status = usage_check(reader->usage, coming, &reader->error);
    return reader->status == STATUS_OK;
}

static la_ssize_t on_read(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    struct reader *reader = context;
    reader->block.size = 0;
    if (reader_may_go_on(reader, 0))
        reader->status = blob_read(reader->blob, reader->position, READER_BLOCK_SIZE,
                                   &reader->block, &reader->error);
    if (reader->status != STATUS_OK)
        return ARCHIVE_FATAL;
    reader->position += reader->block.size;
    *bytes = reader->block.data;
    return (la_ssize_t)reader->block.size;
}

static la_int64_t on_seek(struct archive *archive, void *context, la_int64_t offset, int whence)
{
    (void)archive;
    struct reader *reader = context;
    uint64_t size = blob_size(reader->blob);
    uint64_t base = whence == SEEK_END ? size : whence == SEEK_CUR ? reader->position : 0;
    if (base + (uint64_t)offset > size)
        return ARCHIVE_FATAL;
    reader->position = base + (uint64_t)offset;
    return (la_int64_t)reader->position;
}

void reader_open(struct reader *reader, const struct signature *signature, bool holds_tar)
{
    reader->block = buffer_new();
    if ((reader->status = libarchive_load(&reader->error)) != STATUS_OK)
        return;
    struct archive *archive = reader->archive = libarchive.read_new();
    /* Anything but ARCHIVE_OK means that libarchive would run another program to unpack it. */
    if (!signature || (*signature->support)(archive) != ARCHIVE_OK) {
        reader->status = FAIL(&reader->error, STATUS_UNSUPPORTED,
                              "this server's libarchive cannot unpack that kind of file");
        return;
    }
    if (signature->packing == PACKING_COMPRESSED)
        (holds_tar ? libarchive.read_support_format_tar
                   : libarchive.read_support_format_raw)(archive);
    libarchive.read_set_read_callback(archive, on_read);
    libarchive.read_set_seek_callback(archive, on_seek);
    libarchive.read_set_callback_data(archive, reader);
    reader->opened = libarchive.read_open1(archive) == ARCHIVE_OK;
}

void reader_close(struct reader *reader)
{
    if (reader->archive)
        libarchive.read_free(reader->archive);
    buffer_free(&reader->block);
}

enum status reader_failure(struct reader *reader, struct unpack_error *error)
{
    if (reader->status != STATUS_OK) {
        reader->usage->stopped |= reader->status != STATUS_UNSUPPORTED;
        error->error = reader->error;
        return reader->status;
    }
    const char *cause = libarchive.error_string(reader->archive);
    if (!cause)
        cause = "it is damaged or cut short";
    if (!strstr(cause, "Unsupported ZIP compression"))
        return FAIL(&error->error, STATUS_BAD_IMAGE, "it cannot be unpacked: %s", cause);
    error->cause = UNPACK_UNSUPPORTED;
    const char *method = strstr(cause, "deflation-64") ? "(Deflate64)" : strchr(cause, '(');
    return FAIL(&error->error, STATUS_BAD_IMAGE,
                "it is packed by a ZIP method that libarchive lacks %s: unpack the archive, and "
                "import the folder",
                method ? method : "");
}

static bool open_nameless(struct reader *reader, const struct signature *signature)
{
    struct archive_entry *entry;
    reader_open(reader, signature, false);
    return reader->opened && libarchive.read_next_header(reader->archive, &entry) == ARCHIVE_OK;
}

bool reader_holds_tar(const struct blob *blob, const struct signature *signature)
{
    if (!signature || signature->packing != PACKING_COMPRESSED)
        return false;
    struct reader reader = {.blob = blob};
    uint8_t bytes[SIGNATURE_SPAN];
    la_ssize_t size = open_nameless(&reader, signature)
                          ? libarchive.read_data(reader.archive, bytes, sizeof bytes)
                          : 0;
    reader_close(&reader);
    return size > 0 && signature_is_tar(signature_in(hr_span_of(bytes, (size_t)size)));
}

enum status reader_check_compressed(const struct blob *blob, const struct signature *signature,
                                    struct usage *usage, struct unpack_error *error)
{
    if (signature->support == &libarchive.read_support_filter_gzip) {
        enum status status = gzip_check(blob, usage, &error->error);
        usage->stopped |= status != STATUS_OK && status != STATUS_BAD_IMAGE;
        return status;
    }
    struct reader reader = {.blob = blob, .usage = usage};
    uint8_t bytes[READER_BLOCK_SIZE];
    la_ssize_t size = open_nameless(&reader, signature) ? 1 : -1;
    while (size > 0) {
        size = reader_may_go_on(&reader, 0)
                   ? libarchive.read_data(reader.archive, bytes, sizeof bytes)
                   : -1;
        usage->checked += size > 0 ? (size_t)size : 0;
    }
    enum status status = size < 0 ? reader_failure(&reader, error) : STATUS_OK;
    reader_close(&reader);
    return status;
}
