#include "signature.h"

#include "cf7.h"
#include "libarchive.h"

enum {
    TAR_BLOCK_SIZE = 512,
    TAR_SUM_AT = 148,
    TAR_SUM_SIZE = 8,
    ZIP_END_SIZE = 22,
    ZIP_COMMENT_SIZE_AT = 20,
};

#define BYTES(literal)                                  \
    {                                                   \
        (const uint8_t *)(literal), sizeof(literal) - 1 \
    }

static const struct signature signatures[] = {
    {PACKING_ARCHIVE, 257, BYTES("ustar\0"), &libarchive.read_support_format_tar},
    {PACKING_ARCHIVE, 257, BYTES("ustar  \0"), &libarchive.read_support_format_tar},
    {PACKING_ARCHIVE, 0, BYTES("PK\3\4"), &libarchive.read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("PK\5\6"), &libarchive.read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("PK00PK"), &libarchive.read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("7z\xBC\xAF\x27\x1C"), &libarchive.read_support_format_7zip},
    {PACKING_ARCHIVE, 0, BYTES("Rar!\x1A\7\0"), &libarchive.read_support_format_rar},
    {PACKING_ARCHIVE, 0, BYTES("Rar!\x1A\7\1"), &libarchive.read_support_format_rar5},
    {PACKING_ARCHIVE, 0, BYTES("MSCF\0\0\0\0"), &libarchive.read_support_format_cab},
    {PACKING_ARCHIVE, 2, BYTES("-lh"), &libarchive.read_support_format_lha},
    {PACKING_COMPRESSED, 0, BYTES("\x1F\x8B\x08"), &libarchive.read_support_filter_gzip},
    {PACKING_COMPRESSED, 0, BYTES("\x1F\x9D\x90"), &libarchive.read_support_filter_compress},
    {PACKING_COMPRESSED, 4, BYTES("1AY&SY"), &libarchive.read_support_filter_bzip2},
    {PACKING_COMPRESSED, 0, BYTES("\3757zXZ\0"), &libarchive.read_support_filter_xz},
    {PACKING_COMPRESSED, 0, BYTES("LZIP\1"), &libarchive.read_support_filter_lzip},
    {PACKING_COMPRESSED, 0, BYTES("\x28\xB5\x2F\xFD"), &libarchive.read_support_filter_zstd},
};

static const struct signature old_tar = {PACKING_ARCHIVE,
                                         .support = &libarchive.read_support_format_tar};
static const struct signature self_extracting = {
    PACKING_ARCHIVE, .support = &libarchive.read_support_format_zip_seekable};
static const struct signature card = {.packing = PACKING_CARD};

/* Before POSIX, a tar header had no magic number, but only its checksum. */
static bool is_old_tar(struct hr_span start)
{
    if (start.size < TAR_BLOCK_SIZE || !start.data[0])
        return false;
    unsigned sum = 0, claimed = 0;
    for (size_t i = 0; i < TAR_BLOCK_SIZE; i++) {
        bool in_sum = i >= TAR_SUM_AT && i < TAR_SUM_AT + TAR_SUM_SIZE;
        uint8_t byte = start.data[i];
        sum += in_sum ? ' ' : byte;
        if (in_sum && byte >= '0' && byte <= '7')
            claimed = claimed * 8 + byte - '0';
        else if (in_sum && byte && byte != ' ')
            return false;
    }
    return sum == claimed;
}

const struct signature *signature_in(struct hr_span start)
{
    for (const struct signature *s = signatures; s < signatures + HR_COUNT(signatures); s++)
        if (hr_span_equal(hr_span_at(start, s->offset, s->bytes.size), s->bytes))
            return s;
    return is_old_tar(start) ? &old_tar : NULL;
}

const struct signature *signature_at(const struct blob *blob, uint64_t offset)
{
    uint8_t bytes[SIGNATURE_SPAN];
    return signature_in(blob_peek(blob, offset, bytes, sizeof bytes));
}

struct hr_span zip_end_record(const struct blob *blob, uint8_t room[ZIP_END_SPAN])
{
    uint64_t size = blob_size(blob);
    struct hr_span tail =
        blob_peek(blob, size > ZIP_END_SPAN ? size - ZIP_END_SPAN : 0, room, ZIP_END_SPAN);
    for (size_t at = 0; at + ZIP_END_SIZE <= tail.size; at++)
        if (tail.data[at] == 'P' &&
            hr_span_equal(hr_span_at(tail, at, 4), hr_span_of_text("PK\5\6")) &&
            at + ZIP_END_SIZE + hr_u16_at(tail, at + ZIP_COMMENT_SIZE_AT) == tail.size)
            return hr_span_at(tail, at, ZIP_END_SIZE);
    return hr_span_of(NULL, 0);
}

static bool is_program(struct hr_span start)
{
    static const struct hr_span starts[] = {BYTES("MZ"), BYTES("\177ELF"), BYTES("#!")};
    for (size_t i = 0; i < HR_COUNT(starts); i++)
        if (hr_span_equal(hr_span_at(start, 0, starts[i].size), starts[i]))
            return true;
    return false;
}

const struct signature *signature_of(const struct blob *blob)
{
    uint8_t room[ZIP_END_SPAN];
    struct hr_span start = blob_peek(blob, 0, room, SIGNATURE_SPAN);
    const struct signature *signature = signature_in(start);
    if (signature)
        return signature;
    if (is_program(start) && zip_end_record(blob, room).size)
        return &self_extracting;
    return cf7_next_volume(blob, 0) ? &card : NULL;
}

bool signature_is_tar(const struct signature *signature)
{
    return signature && signature->support == &libarchive.read_support_format_tar;
}

bool signature_is_possible(const struct blob *start)
{
    return signature_of(start) || is_program(hr_written(&start->tail));
}
