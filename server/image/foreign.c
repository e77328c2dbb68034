#include "foreign.h"

#include <string.h>

#include "text.h"

enum {
    SMALLEST_SECTOR = 128,
    ESCAPE = 0x1B,
    END_OF_TEXT = 0x1A, /* CP/M and DOS pad text with it */
    DELETE = 0x7F,
    UTF16_LITTLE = 0xFFFE,
    UTF16_BIG = 0xFEFF,
    UTF16_SAMPLE = 512,
};

static const struct {
    size_t offset;
    const char *magic, *kind;
} kinds[] = {
    {0, "\xFF\xD8\xFF", "a JPEG picture"},
    {0, "\x89PNG", "a PNG picture"},
    {0, "GIF8", "a GIF picture"},
    {0, "II*", "a TIFF picture"},
    {0, "BM", "a BMP picture"},
    {0, "%PDF", "a PDF document"},
    {0, "%!PS", "a PostScript document"},
    {0, "{\\rtf", "an RTF document"},
    {0, "\xD0\xCF\x11\xE0", "an Office document"},
    {0, "SQLite format", "a database"},
    {0, "MZ", "a DOS or Windows program"},
    {0, "\177ELF", "a Unix program"},
    {0, "\xCF\xFA\xED\xFE", "a macOS program"},
    {0, "!<arch>", "a library of programs"},
    {0, "RIFF", "a sound, picture or video"},
    {0, "OggS", "a sound or video"},
    {0, "ID3", "an MP3 sound"},
    {0, "fLaC", "a FLAC sound"},
    {4, "ftyp", "a picture or video"},
};

const char *foreign_kind(struct hr_span file)
{
    for (size_t i = 0; i < HR_COUNT(kinds); i++) {
        struct hr_span magic = hr_span_of_text(kinds[i].magic);
        if (hr_span_equal(hr_span_at(file, kinds[i].offset, magic.size), magic))
            return kinds[i].kind;
    }
    return NULL;
}

static bool is_control(unsigned code)
{
    return code < ' ' && !(code >= '\t' && code <= '\r') && code != ESCAPE && code != END_OF_TEXT;
}

static bool is_utf16(struct hr_span file)
{
    unsigned order = hr_u16be_at(file, 0);
    if (order != UTF16_LITTLE && order != UTF16_BIG)
        return false;
    for (size_t at = 2; at + 1 < file.size && at < UTF16_SAMPLE; at += 2)
        if (is_control(order == UTF16_BIG ? hr_u16be_at(file, at) : hr_u16_at(file, at)))
            return false;
    return true;
}

static bool is_utf8(struct hr_span file)
{
    struct hr_reader reader = hr_reader_at(file, 0);
    size_t faults = 0; /* a file may be cut in a character of up to four bytes */
    while (hr_left(&reader) && faults < 4)
        faults += text_get(&reader) == TEXT_INVALID;
    return faults < 4;
}

bool foreign_is_text(struct hr_span file)
{
    if (is_utf16(file))
        return true;
    size_t high = 0;
    for (size_t i = 0; i < file.size; i++) {
        if (is_control(file.data[i]))
            return false;
        high += file.data[i] >= DELETE;
    }
    return high < file.size / 4 || is_utf8(file);
}

bool foreign_lacks_filler(struct hr_span file)
{
    /* Formatters fill sectors with one byte, or with two in turn. */
    for (size_t at = 0; at + SMALLEST_SECTOR <= file.size; at += SMALLEST_SECTOR)
        if (memcmp(file.data + at, file.data + at + 2, SMALLEST_SECTOR - 2) == 0)
            return false;
    return true;
}
