#include "package.h"

#include <iconv.h>
#include <string.h>
#include <zlib.h>

#include "alloc.h"
#include "bounds.h"
#include "cf7.h"
#include "libarchive.h"
#include "rar.h"
#include "reader.h"
#include "split.h"
#include "text.h"

struct package {
    struct blob blob;
    char path[MEMBER_PATH_SIZE];
    const struct signature *signature;
    struct reader reader; /* not open for a card */
    bool check_first;     /* it is a compressed tar file, and has yet to be checked */
    struct rar_archive rar;
    uint64_t rar_offset;

    /* The present member */
    unsigned volume; /* of a card */
    struct rar_member rar_member;
    bool encrypted;
    int64_t size;    /* as its header claims, or -1 */
    bool unfinished; /* it was not read to its end */
};

enum packing packing_of(const struct blob *blob)
{
    const struct signature *signature = signature_of(blob);
    if (!signature)
        return PACKING_NONE;
    return reader_holds_tar(blob, signature) ? PACKING_ARCHIVE : signature->packing;
}

static bool is_card(const struct package *package)
{
    return package->signature && package->signature->packing == PACKING_CARD;
}

struct package *package_open(struct blob *blob, const char *path, struct usage *usage)
{
    struct package *package = xcalloc(1, sizeof *package);
    package->blob = blob_take(blob);
    TEXT_SET(package->path, path);
    package->signature = signature_of(&package->blob);
    package->reader = (struct reader){.blob = &package->blob, .usage = usage};
    package->check_first = reader_holds_tar(&package->blob, package->signature);
    package->rar = rar_examine(&package->blob);
    if (!is_card(package))
        reader_open(&package->reader, package->signature, package->check_first);
    return package;
}

void package_close(struct package *package)
{
    if (!is_card(package))
        reader_close(&package->reader);
    blob_free(&package->blob);
    free(package);
}

static enum status refuse_encrypted(struct unpack_error *error)
{
    error->cause = UNPACK_ENCRYPTED;
    return FAIL(&error->error, STATUS_BAD_IMAGE,
                "it is encrypted: unpack the archive with its password, and import the folder");
}

/* libarchive calls most things damage, so look for a better cause first. */
static enum status failure(struct package *package, struct unpack_error *error)
{
    struct reader *reader = &package->reader;
    if (reader->status != STATUS_OK)
        return reader_failure(reader, error);
    if (package->rar.encrypted || package->encrypted)
        return refuse_encrypted(error);
    if (package->rar.volume)
        return split_refuse(package->path, package->rar.goes_on, error);
    return reader_failure(reader, error);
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

/* Gives how many bytes were read: 0 at the member's end, and less on failure. */
static la_ssize_t read_block(struct reader *reader, uint8_t bytes[READER_BLOCK_SIZE])
{
    if (!reader_may_go_on(reader, 0))
        return -1;
    la_ssize_t size = libarchive.read_data(reader->archive, bytes, READER_BLOCK_SIZE);
    reader->usage->unpacked += size > 0 ? (size_t)size : 0;
    return size;
}

/* libarchive lets a tar file stop after any member, without the blank block that ends it. */
static bool lacks_end_mark(struct archive *archive)
{
    return (libarchive.format(archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR &&
           libarchive.filter_bytes(archive, 0) == libarchive.read_header_position(archive);
}

static enum status no_more_members(struct unpack_error *error)
{
    return FAIL(&error->error, STATUS_NOT_FOUND, "the archive has no more members");
}

static enum status reach_end(struct package *package, struct unpack_error *error)
{
    struct archive *archive = package->reader.archive;
    if (lacks_end_mark(archive))
        return FAIL(&error->error, STATUS_BAD_IMAGE,
                    "it is cut short, so later files may be missing");
    if (package->rar.goes_on)
        return split_refuse(package->path, true, error);
    enum status status = STATUS_OK;
    if (libarchive.format(archive) == ARCHIVE_FORMAT_RAW &&
        package->signature->support == &libarchive.read_support_filter_gzip)
        status = reader_check_compressed(&package->blob, package->signature, package->reader.usage,
                                         error);
    return status == STATUS_OK ? no_more_members(error) : status;
}

static enum status next_entry(struct package *package, char path[MEMBER_PATH_SIZE],
                              struct unpack_error *error)
{
    struct reader *reader = &package->reader;
    while (reader->status == STATUS_OK && reader->opened) {
        struct archive_entry *entry;
        int result = libarchive.read_next_header(reader->archive, &entry);
        if (result == ARCHIVE_EOF && reader->status == STATUS_OK)
            return reach_end(package, error);
        package->rar_member = rar5_next_member(&package->blob, &package->rar_offset);
        package->encrypted = package->rar_member.encrypted;
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
            package->encrypted |= libarchive.read_has_encrypted_entries(reader->archive) > 0;
            break;
        }
        package->encrypted |= libarchive.entry_is_encrypted(entry) != 0;
        package->size = libarchive.entry_size_is_set(entry) ? libarchive.entry_size(entry) : -1;
        reader->usage->members++;
        uint64_t size = (uint64_t)libarchive.entry_size(entry);
        if (!reader_may_go_on(reader, size))
            break;
        /* What was packed from a pipe or socket is marked as one, and has its bytes all the same.
         */
        unsigned type = libarchive.entry_filetype(entry);
        bool piped = size && (type == AE_IFIFO || type == AE_IFSOCK);
        if ((type == AE_IFREG || piped) && !libarchive.entry_hardlink(entry)) {
            copy_path(libarchive.entry_pathname(entry), path);
            return STATUS_OK;
        }
        reader->usage->unpacked += size; /* to skip it is to unpack it */
    }
    return failure(package, error);
}

enum status package_next(struct package *package, char path[MEMBER_PATH_SIZE],
                         struct unpack_error *error)
{
    struct reader *reader = &package->reader;
    if (is_card(package)) {
        package->volume = cf7_next_volume(&package->blob, package->volume);
        if (!package->volume)
            return no_more_members(error);
        cf7_name(&package->blob, package->volume, path);
        return STATUS_OK;
    }
    if (package->check_first && reader->status == STATUS_OK) {
        package->check_first = false;
        enum status status =
            reader_check_compressed(&package->blob, package->signature, reader->usage, error);
        if (status != STATUS_OK)
            return status;
    }
    /* libarchive would skip the rest by itself, but beyond the reach of the limits. */
    for (uint8_t bytes[READER_BLOCK_SIZE]; package->unfinished;)
        package->unfinished = read_block(reader, bytes) > 0;
    return next_entry(package, path, error);
}

/* What libarchive lets pass in a member that has been read to its end. */
static enum status check_member(const struct package *package, uint64_t size, uint32_t crc,
                                struct unpack_error *error)
{
    bool is_short = package->size >= 0 && size < (uint64_t)package->size;
    if (is_short && package->rar.volume)
        return split_refuse(package->path, package->rar.goes_on, error);
    if (is_short)
        return FAIL(&error->error, STATUS_BAD_IMAGE,
                    "it is cut short: the archive has %llu of its %lld bytes",
                    (unsigned long long)size, (long long)package->size);
    const struct rar_member *rar = &package->rar_member;
    if (rar->stored && rar->has_crc && crc != rar->crc)
        return FAIL(&error->error, STATUS_BAD_IMAGE, "it is damaged: its CRC is wrong");
    return STATUS_OK;
}

enum status package_read(struct package *package, struct blob *content, struct unpack_error *error)
{
    if (is_card(package))
        return cf7_read(&package->blob, package->volume, &content->tail, &error->error);
    if (package->encrypted)
        return refuse_encrypted(error);
    if (package->rar_member.split)
        return split_refuse(package->path, package->rar.goes_on, error);

    struct reader *reader = &package->reader;
    uint8_t bytes[READER_BLOCK_SIZE];
    uLong crc = 0;
    for (la_ssize_t size; (size = read_block(reader, bytes)) != 0;) {
        if (size < 0)
            return failure(package, error);
        hr_put_span(&content->tail, hr_span_of(bytes, (size_t)size));
        if (package->rar_member.stored)
            crc = crc32_z(crc, bytes, (size_t)size);
        if (content->tail.size < MIB)
            continue;
        if (content->spilled || signature_is_possible(content)) {
            reader->status = blob_spill(content, reader->usage->library, &reader->error);
        } else if (content->tail.size > IMAGE_MAX_SIZE) {
            package->unfinished = true;
            return STATUS_OK;
        }
    }
    return check_member(package, blob_size(content), (uint32_t)crc, error);
}

bool package_left_unchecked(const struct package *package)
{
    return package->rar_member.stored && !package->rar_member.has_crc;
}

double package_progress(const struct package *package)
{
    if (is_card(package))
        return cf7_progress(&package->blob, package->volume);
    if (!package->reader.archive)
        return 0;
    double done = (double)libarchive.filter_bytes(package->reader.archive, -1);
    double size = (double)blob_size(&package->blob);
    return done < 0 ? 0 : done < size ? done / size : 1;
}
