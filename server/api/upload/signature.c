#include "signature.h"

#include <archive.h>

#define BYTES(literal)                                  \
    {                                                   \
        (const uint8_t *)(literal), sizeof(literal) - 1 \
    }

static const struct signature signatures[] = {
    {PACKING_ARCHIVE, 257, BYTES("ustar\0"), archive_read_support_format_tar},
    {PACKING_ARCHIVE, 257, BYTES("ustar  \0"), archive_read_support_format_tar},
    {PACKING_ARCHIVE, 0, BYTES("PK\3\4"), archive_read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("PK\5\6"), archive_read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("PK00PK"), archive_read_support_format_zip},
    {PACKING_ARCHIVE, 0, BYTES("7z\xBC\xAF\x27\x1C"), archive_read_support_format_7zip},
    {PACKING_ARCHIVE, 0, BYTES("Rar!\x1A\7\0"), archive_read_support_format_rar},
    {PACKING_ARCHIVE, 0, BYTES("Rar!\x1A\7\1"), archive_read_support_format_rar5},
    {PACKING_ARCHIVE, 0, BYTES("MSCF\0\0\0\0"), archive_read_support_format_cab},
    {PACKING_ARCHIVE, 2, BYTES("-lh"), archive_read_support_format_lha},
    {PACKING_COMPRESSED, 0, BYTES("\x1F\x8B\x08"), archive_read_support_filter_gzip},
    {PACKING_COMPRESSED, 0, BYTES("\x1F\x9D\x90"), archive_read_support_filter_compress},
    {PACKING_COMPRESSED, 4, BYTES("1AY&SY"), archive_read_support_filter_bzip2},
    {PACKING_COMPRESSED, 0, BYTES("\3757zXZ\0"), archive_read_support_filter_xz},
    {PACKING_COMPRESSED, 0, BYTES("LZIP\1"), archive_read_support_filter_lzip},
    {PACKING_COMPRESSED, 0, BYTES("\x28\xB5\x2F\xFD"), archive_read_support_filter_zstd},
};

const struct signature *signature_in(struct hr_span start)
{
    for (const struct signature *s = signatures; s < signatures + HR_COUNT(signatures); s++)
        if (hr_span_equal(hr_span_at(start, s->offset, s->bytes.size), s->bytes))
            return s;
    return NULL;
}

const struct signature *signature_at(const struct blob *blob, uint64_t offset)
{
    uint8_t bytes[SIGNATURE_SPAN];
    struct hr_writer start = hr_writer_at(bytes, sizeof bytes, 0);
    struct error ignored; /* whoever reads the blob next meets it again */
    bool read = blob_read(blob, offset, sizeof bytes, &start, &ignored) == STATUS_OK;
    return read ? signature_in(hr_written(&start)) : NULL;
}
