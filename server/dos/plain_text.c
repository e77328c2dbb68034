#include "plain_text.h"

#include "alloc.h"
#include "text.h"

enum {
    ESCAPE = 0x1B,
    NO_BREAK_SPACE = 0xA0,
    DIAERESIS = 0x308,
    FIRST_PICTURE = 0x2400,
    BYTE_ORDER_MARK = 0xFEFF,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATES = 0x400,
    LAST_CODE_POINT = 0x10FFFF,
};

/* A host file, and how its characters are stored. */
struct source {
    struct hr_reader reader;
    unsigned width; /* of a code unit, in bytes */
    bool big_endian;
};

static bool is_printable(uint32_t code_point)
{
    return (code_point >= ' ' && code_point <= '~') || code_point == '\t';
}

void plain_text_put(struct hr_writer *out, uint8_t byte, const struct glyph *charset)
{
    for (; charset && charset->code_point; charset++) {
        if (charset->byte == byte) {
            text_put(out, charset->code_point);
            return;
        }
    }
    uint32_t base = is_printable(byte) ? 0 : byte < ' ' ? FIRST_PICTURE : FIRST_PRIVATE;
    text_put(out, base + byte);
}

void plain_text_to_host(struct hr_writer *out, struct hr_span text, const struct glyph *charset)
{
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = hr_u8_at(text, i);
        if (byte != '\r') {
            plain_text_put(out, byte, charset);
            continue;
        }
        hr_put_u8(out, '\n');
        i += hr_u8_at(text, i + 1) == '\n';
    }
}

/* UTF-16 with no mark shows by every other byte being zero, where the text is mostly ASCII. */
static bool is_unmarked_utf16(struct hr_span file, size_t high_byte)
{
    size_t ascii = 0;
    for (size_t i = 0; i + 1 < file.size; i += 2)
        ascii += !hr_u8_at(file, i + high_byte) && hr_u8_at(file, i + 1 - high_byte);
    return file.size % 2 == 0 && ascii > file.size / 4;
}

static struct source source_of(struct hr_span file)
{
    static const struct {
        uint8_t mark[4];
        unsigned size, width;
        bool big_endian;
    } marks[] = {
        {{0xEF, 0xBB, 0xBF}, 3, 1, false}, {{0xFF, 0xFE, 0, 0}, 4, 4, false},
        {{0, 0, 0xFE, 0xFF}, 4, 4, true},  {{0xFF, 0xFE}, 2, 2, false},
        {{0xFE, 0xFF}, 2, 2, true},
    };
    for (size_t i = 0; i < HR_COUNT(marks); i++) {
        size_t size = marks[i].size;
        if (hr_span_equal(hr_span_at(file, 0, size), hr_span_of(marks[i].mark, size)))
            return (struct source){hr_reader_at(file, size), marks[i].width, marks[i].big_endian};
    }
    bool big_endian = is_unmarked_utf16(file, 0);
    bool wide = big_endian || is_unmarked_utf16(file, 1);
    return (struct source){hr_reader_at(file, 0), wide ? 2 : 1, big_endian};
}

static uint32_t next_unit(struct source *source)
{
    uint32_t unit = 0;
    for (unsigned i = 0; i < source->width; i++) {
        uint32_t byte = hr_get_u8(&source->reader);
        unit = source->big_endian ? unit << 8 | byte : unit | byte << 8 * i;
    }
    return source->reader.failed ? TEXT_INVALID : unit;
}

static uint32_t next_character(struct source *source)
{
    if (source->width == 1)
        return text_get(&source->reader);
    uint32_t unit = next_unit(source);
    if (source->width != 2 || unit - HIGH_SURROGATE >= SURROGATES)
        return unit;
    uint32_t low = next_unit(source) - LOW_SURROGATE;
    return low < SURROGATES ? 0x10000 + (unit - HIGH_SURROGATE) * SURROGATES + low : TEXT_INVALID;
}

bool is_plain_text(struct hr_span file)
{
    size_t characters = 0, invalid = 0;
    for (struct source source = source_of(file); hr_left(&source.reader); characters++) {
        uint32_t each = next_character(&source);
        bool usual = (each >= '\t' && each <= '\r') || each == CONTROL_Z || each == ESCAPE;
        if (each < ' ' && !usual)
            return false;
        invalid += each == TEXT_INVALID;
    }
    /* A few stray bytes are letters of an old code page: say so later, and not "binary". */
    return invalid <= characters / 4;
}

int plain_text_byte(uint32_t code_point, const struct glyph *charset)
{
    for (; charset && charset->code_point; charset++)
        if (charset->code_point == code_point)
            return charset->byte;
    if (code_point && code_point <= '~')
        return (int)code_point;
    if (code_point >= FIRST_PICTURE && code_point < FIRST_PICTURE + ' ')
        return (int)(code_point - FIRST_PICTURE);
    if (code_point > FIRST_PRIVATE + '~' && code_point <= FIRST_PRIVATE + UINT8_MAX)
        return (int)(code_point - FIRST_PRIVATE);
    return NO_BYTE;
}

enum status plain_text_refuse(uint32_t code_point, const char *where, struct error *error)
{
    char shown[8] = "";
    struct hr_writer writer = hr_writer_at(shown, sizeof shown - 1, 0);
    text_put(&writer, code_point);
    return FAIL(error, STATUS_BAD_REQUEST,
                "%s has the character %s (U+%04X), which this machine lacks: replace it", where,
                shown, code_point);
}

/* The next character, with one spelling for what hosts spell in several ways. */
static uint32_t next_normalised(struct source *source)
{
    static const struct {
        uint32_t first, second, both;
    } pairs[] = {
        {'\r', '\n', '\n'},     {'A', DIAERESIS, 0xC4}, {'O', DIAERESIS, 0xD6},
        {'U', DIAERESIS, 0xDC}, {'a', DIAERESIS, 0xE4}, {'o', DIAERESIS, 0xF6},
        {'u', DIAERESIS, 0xFC},
    };
    uint32_t each = next_character(source);
    for (size_t i = 0; i < HR_COUNT(pairs); i++) {
        struct source ahead = *source;
        if (each == pairs[i].first && next_character(&ahead) == pairs[i].second) {
            *source = ahead;
            return pairs[i].both;
        }
    }
    return each == NO_BREAK_SPACE ? ' ' : each;
}

/* Reads up to and past the next line end, as UTF-8. `ended` tells whether there was one. */
static enum status read_line(struct source *source, size_t number, struct hr_writer *line,
                             bool *ended, struct error *error)
{
    *ended = false;
    while (hr_left(&source->reader) && !*ended) {
        uint32_t each = next_normalised(source);
        *ended = each == '\r' || each == '\n';
        if (*ended || each == BYTE_ORDER_MARK || (each == CONTROL_Z && !hr_left(&source->reader)))
            continue;
        if (each == 0 || each > LAST_CODE_POINT || each - HIGH_SURROGATE < 2 * SURROGATES)
            return FAIL(error, STATUS_BAD_REQUEST,
                        "line %zu is not UTF-8 or UTF-16 text: save the file as UTF-8, or put its "
                        "bytes as they are with --raw",
                        number);
        text_put(line, each);
    }
    return STATUS_OK;
}

enum status plain_text_utf8_lines(struct hr_span file, line_visitor *visit, void *context,
                                  struct error *error)
{
    struct source source = source_of(file);
    struct hr_writer line = buffer_new();
    enum status status = STATUS_OK;
    for (size_t number = 1; status == STATUS_OK && hr_left(&source.reader); number++) {
        bool ended;
        line.size = 0;
        status = read_line(&source, number, &line, &ended, error);
        if (status == STATUS_OK && (ended || line.size))
            status = visit(context, hr_written(&line), number, error);
    }
    buffer_free(&line);
    return status;
}

struct conversion {
    const struct glyph *charset;
    struct hr_writer line;
    line_visitor *visit;
    void *context;
};

static enum status convert_line(void *context, struct hr_span line, size_t number,
                                struct error *error)
{
    struct conversion *conversion = context;
    conversion->line.size = 0;
    for (struct hr_reader reader = hr_reader_at(line, 0); hr_left(&reader);) {
        uint32_t each = text_get(&reader);
        int byte = plain_text_byte(each, conversion->charset);
        if (byte == NO_BYTE) {
            char where[32];
            text_format(where, sizeof where, "line %zu", number);
            return plain_text_refuse(each, where, error);
        }
        hr_put_u8(&conversion->line, (uint8_t)byte);
    }
    return conversion->visit(conversion->context, hr_written(&conversion->line), number, error);
}

enum status plain_text_lines(struct hr_span file, const struct glyph *charset, line_visitor *visit,
                             void *context, struct error *error)
{
    struct conversion conversion = {charset, buffer_new(), visit, context};
    enum status status = plain_text_utf8_lines(file, convert_line, &conversion, error);
    buffer_free(&conversion.line);
    return status;
}

static enum status append_line(void *out, struct hr_span line, size_t number, struct error *error)
{
    (void)number;
    (void)error;
    hr_put_span(out, line);
    hr_put_u8(out, '\r');
    return STATUS_OK;
}

enum status plain_text_from_host(struct hr_writer *out, struct hr_span file,
                                 const struct glyph *charset, struct error *error)
{
    return plain_text_lines(file, charset, append_line, out, error);
}

static bool is_utf8_beyond_ascii(struct hr_span file)
{
    size_t characters = 0;
    for (struct hr_reader reader = hr_reader_at(file, 0); hr_left(&reader); characters++)
        if (text_get(&reader) == TEXT_INVALID)
            return false;
    return characters < file.size;
}

bool is_unicode_text(struct hr_span file)
{
    unsigned mark = hr_u16be_at(file, 0);
    return mark == 0xFFFE || mark == 0xFEFF || is_utf8_beyond_ascii(file);
}
