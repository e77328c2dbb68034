#include "packing.h"

#include <archive.h>
#include <archive_entry.h>
#include <iconv.h>
#include <string.h>
#include <uv.h>

#include "alloc.h"
#include "bounds.h"
#include "gzip.h"
#include "text.h"

enum {
    BLOCK_SIZE = 64 * KIB
};

/* The sanitizer keeps freed memory, so under it the server's size says nothing. */
#if defined(__SANITIZE_ADDRESS__)
#define SIZE_IS_TELLING false
#elif defined(__has_feature)
#define SIZE_IS_TELLING !__has_feature(address_sanitizer)
#else
#define SIZE_IS_TELLING true
#endif

struct package {
    struct blob blob;
    struct allowance *allowance; /* NULL while only peeking */
    struct archive *archive;
    int opened;      /* as libarchive answered */
    bool unfinished; /* the present member was not read to its end */
    uint64_t position;
    struct hr_writer block;
    enum status status; /* of a failure that is not libarchive's own */
    struct error error;
};

static size_t resident_size(void)
{
    size_t size = 0;
    return SIZE_IS_TELLING && uv_resident_set_memory(&size) == 0 ? size : 0;
}

/* `coming` is how much more is about to be unpacked. */
static enum status check_allowance(const struct allowance *allowance, uint64_t coming,
                                   struct error *error)
{
    if (atomic_load(allowance->abandoned))
        return FAIL(error, STATUS_BAD_REQUEST, "the client has left");
    if (allowance->members > MAX_MEMBERS)
        return FAIL(error, STATUS_TOO_LARGE, "the archive has more than %d members", MAX_MEMBERS);
    if (coming > MAX_UNPACKED_SIZE || allowance->unpacked + coming > MAX_UNPACKED_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "the archive unpacks to more than %d MiB",
                    (int)(MAX_UNPACKED_SIZE / MIB));
    /* An archive names the size of its own dictionary, and libarchive has no way to cap that. */
    size_t size = resident_size();
    if (size > UNPACKING_CEILING && size > allowance->resident + UNPACKING_GROWTH)
        return FAIL(
            error, STATUS_TOO_LARGE,
            "the archive takes too much memory to unpack: unpack it, and import the folder");
    return STATUS_OK;
}

static bool may_go_on(struct package *package, uint64_t coming)
{
    if (package->status == STATUS_OK && package->allowance)
        package->status = check_allowance(package->allowance, coming, &package->error);
    return package->status == STATUS_OK;
}

static la_ssize_t on_read(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    struct package *package = context;
    package->block.size = 0;
    if (may_go_on(package, 0))
        package->status = blob_read(&package->blob, package->position, BLOCK_SIZE, &package->block,
                                    &package->error);
    if (package->status != STATUS_OK)
        return ARCHIVE_FATAL;
    package->position += package->block.size;
    *bytes = package->block.data;
    return (la_ssize_t)package->block.size;
}

static la_int64_t on_seek(struct archive *archive, void *context, la_int64_t offset, int whence)
{
    (void)archive;
    struct package *package = context;
    uint64_t size = blob_size(&package->blob);
    uint64_t base = whence == SEEK_END ? size : whence == SEEK_CUR ? package->position : 0;
    if (base + (uint64_t)offset > size)
        return ARCHIVE_FATAL;
    package->position = base + (uint64_t)offset;
    return (la_int64_t)package->position;
}

/* A compressed file holds a tar file if `holds_tar`, and otherwise one nameless member. */
static void start(struct package *package, const struct signature *signature, bool holds_tar)
{
    struct archive *archive = package->archive = archive_read_new();
    package->block = buffer_new();
    /* Anything but ARCHIVE_OK means that libarchive would run another program to unpack it. */
    if (!signature || signature->support(archive) != ARCHIVE_OK) {
        package->status = FAIL(&package->error, STATUS_UNSUPPORTED,
                               "this server's libarchive cannot unpack that kind of file");
        return;
    }
    if (signature->packing == PACKING_COMPRESSED)
        (holds_tar ? archive_read_support_format_tar : archive_read_support_format_raw)(archive);
    archive_read_set_read_callback(archive, on_read);
    archive_read_set_seek_callback(archive, on_seek);
    archive_read_set_callback_data(archive, package);
    package->opened = archive_read_open1(archive);
}

static void finish(struct package *package)
{
    archive_read_free(package->archive);
    buffer_free(&package->block);
}

static bool holds_tar(const struct blob *blob, const struct signature *signature)
{
    if (!signature || signature->packing != PACKING_COMPRESSED)
        return false;
    struct package peek = {.blob = *blob};
    struct archive_entry *entry;
    uint8_t bytes[SIGNATURE_SPAN];
    la_ssize_t size = 0;
    start(&peek, signature, false);
    if (peek.status == STATUS_OK && peek.opened == ARCHIVE_OK &&
        archive_read_next_header(peek.archive, &entry) == ARCHIVE_OK)
        size = archive_read_data(peek.archive, bytes, sizeof bytes);
    finish(&peek);
    const struct signature *inner = size > 0 ? signature_in(hr_span_of(bytes, (size_t)size)) : NULL;
    return inner && inner->support == archive_read_support_format_tar;
}

enum packing packing_of(const struct blob *blob)
{
    const struct signature *signature = signature_at(blob, 0);
    if (!signature)
        return PACKING_NONE;
    return holds_tar(blob, signature) ? PACKING_ARCHIVE : signature->packing;
}

struct package *package_open(struct blob *blob, struct allowance *allowance)
{
    struct package *package = xcalloc(1, sizeof *package);
    package->blob = blob_take(blob);
    package->allowance = allowance;
    if (!allowance->resident)
        allowance->resident = resident_size();
    const struct signature *signature = signature_at(&package->blob, 0);
    start(package, signature, holds_tar(&package->blob, signature));
    return package;
}

void package_close(struct package *package)
{
    finish(package);
    blob_free(&package->blob);
    free(package);
}

static enum status failure(struct package *package, struct error *error)
{
    if (package->status != STATUS_OK) {
        package->allowance->spent |= package->status != STATUS_UNSUPPORTED;
        *error = package->error;
        return package->status;
    }
    const char *cause = archive_error_string(package->archive);
    return FAIL(error, STATUS_BAD_IMAGE, "it cannot be unpacked: %s",
                cause ? cause : "it is damaged or cut short");
}

/* A name that is not UTF-8 is taken to be in the code page that the ZIP format prescribes. */
static void copy_path(const char *name, char path[MEMBER_PATH_SIZE])
{
    char converted[MEMBER_PATH_SIZE] = "";
    if (name && !text_is_clean(hr_span_of_text(name))) {
        iconv_t converter = iconv_open("UTF-8", "CP437");
        char *in = (char *)name, *out = converted;
        size_t left = strlen(name), room = sizeof converted - 1;
        if ((intptr_t)converter != -1) {
            if (iconv(converter, &in, &left, &out, &room) == 0)
                name = converted;
            iconv_close(converter);
        }
    }
    if (name && strncmp(name, "./", 2) == 0)
        name += 2;
    text_copy(path, MEMBER_PATH_SIZE, hr_span_of_text(name));
}

/* Gives how much was appended to `out`, which may be NULL: 0 at the end, and less on failure. */
static la_ssize_t read_block(struct package *package, struct hr_writer *out)
{
    uint8_t bytes[BLOCK_SIZE];
    if (!may_go_on(package, 0))
        return -1;
    la_ssize_t size = archive_read_data(package->archive, bytes, sizeof bytes);
    if (size > 0)
        package->allowance->unpacked += (size_t)size;
    if (size > 0 && out)
        hr_put_span(out, hr_span_of(bytes, (size_t)size));
    return size;
}

/* libarchive lets a tar file stop after any member, without the blank block that ends it. */
static bool lacks_end_mark(struct archive *archive)
{
    return (archive_format(archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR &&
           archive_filter_bytes(archive, 0) == archive_read_header_position(archive);
}

static enum status reach_end(struct package *package, struct error *error)
{
    if (lacks_end_mark(package->archive))
        return FAIL(error, STATUS_BAD_IMAGE, "it is cut short, so later files may be missing");
    enum status status = gzip_check(&package->blob, package->allowance, error);
    if (status == STATUS_OK)
        return FAIL(error, STATUS_NOT_FOUND, "the archive has no more members");
    package->allowance->spent |= status != STATUS_BAD_IMAGE;
    return status;
}

enum status package_next(struct package *package, char path[MEMBER_PATH_SIZE], struct error *error)
{
    /* libarchive would skip the rest by itself, but beyond the reach of the limits. */
    while (package->unfinished)
        package->unfinished = read_block(package, NULL) > 0;
    while (package->status == STATUS_OK && package->opened == ARCHIVE_OK) {
        struct archive_entry *entry;
        int result = archive_read_next_header(package->archive, &entry);
        if (result == ARCHIVE_EOF && package->status == STATUS_OK)
            return reach_end(package, error);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
            break;
        package->allowance->members++;
        uint64_t size = (uint64_t)archive_entry_size(entry);
        if (!may_go_on(package, size))
            break;
        if (archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry)) {
            copy_path(archive_entry_pathname(entry), path);
            return STATUS_OK;
        }
        package->allowance->unpacked += size; /* to skip it is to unpack it */
    }
    return failure(package, error);
}

enum status package_read(struct package *package, struct blob *content, struct error *error)
{
    for (la_ssize_t size; (size = read_block(package, &content->tail)) != 0;) {
        if (size < 0)
            return failure(package, error);
        if (content->tail.size < MIB)
            continue;
        if (content->spilled || signature_in(hr_written(&content->tail))) {
            package->status = blob_spill(content, package->allowance->library, &package->error);
        } else if (content->tail.size > IMAGE_MAX_SIZE) {
            package->unfinished = true;
            break;
        }
    }
    return STATUS_OK;
}

double package_progress(const struct package *package)
{
    double done = (double)archive_filter_bytes(package->archive, -1);
    double size = (double)blob_size(&package->blob);
    return done < 0 ? 0 : done < size ? done / size : 1;
}
