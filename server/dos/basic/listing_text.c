#include "listing_text.h"

#include <stdio.h>

#include "text.h"

enum {
    FIRST_INVERSE = 0xC0, /* then in the order of the screen's codes: @ to _, and space to ? */
    INVERSE_CODES = 0x40,
    OPEN_TOKEN = 0xAB,
    CLOSE_TOKEN = 0xBB,
    WIDE_SPACE = 0x3000,
    WIDE_OFFSET = 0xFEE0, /* from ! to ~ */
    MAX_LINES = 16384,    /* more than fit in 64 KB */
    MAX_NUMBER_DIGITS = 9,
};

static bool is_graphic_ascii(uint32_t character)
{
    return character > ' ' && character <= '~';
}

static void write_verbatim(struct hr_writer *out, uint8_t byte, const struct dialect *dialect)
{
    const char *keyword = dialect->keyword(byte);
    if (keyword) {
        text_put(out, OPEN_TOKEN);
        hr_put_span(out, hr_span_of_text(keyword));
        text_put(out, CLOSE_TOKEN);
    } else if (byte == ' ') {
        text_put(out, WIDE_SPACE);
    } else {
        text_put(out, (is_graphic_ascii(byte) ? WIDE_OFFSET : FIRST_PRIVATE) + (uint32_t)byte);
    }
}

static void write_text(struct hr_writer *out, struct hr_span text, const struct dialect *dialect,
                       const struct glyph *charset)
{
    bool in_braces = false;
    for (size_t at = 0; at < char_count(text); at++) {
        unsigned each = char_at(text, at);
        bool inverse = dialect->has_inverse && each >= FIRST_INVERSE && each < VERBATIM;
        if (inverse != in_braces)
            hr_put_u8(out, inverse ? '{' : '}');
        in_braces = inverse;
        unsigned code = each % INVERSE_CODES;
        if (inverse)
            hr_put_u8(out, (uint8_t)(code < ' ' ? code + '@' : code));
        else if (each & VERBATIM || (dialect->has_inverse && (each == '{' || each == '}')))
            write_verbatim(out, (uint8_t)each, dialect);
        else
            plain_text_put(out, (uint8_t)each, is_in_word(text, at) ? NULL : charset);
    }
    if (in_braces)
        hr_put_u8(out, '}');
}

void listing_text_write(const struct program *program, const struct dialect *dialect,
                        const struct glyph *charset, struct hr_writer *out)
{
    for (size_t i = 0; i < program->count; i++) {
        const struct line *line = &program->lines[i];
        char number[sizeof "65535"];
        snprintf(number, sizeof number, "%u", (uint16_t)line->number);
        for (const char *digit = number; *digit; digit++)
            text_put(out, (uint32_t)*digit + (line->verbatim ? WIDE_OFFSET : 0));
        hr_put_u8(out, ' ');
        write_text(out, hr_written(&line->text), dialect, charset);
        hr_put_u8(out, '\n');
    }
}

/* One line of the host's file, on its way into `line`. */
struct line_reading {
    struct hr_reader reader;
    const struct dialect *dialect;
    struct line *line;
    struct error *error;
};

static enum status read_inverse(struct line_reading *in)
{
    while (hr_left(&in->reader)) {
        unsigned each = to_capital(text_get(&in->reader));
        if (each == '}')
            return STATUS_OK;
        if (each < ' ' || each > '_')
            break;
        put_char(&in->line->text, FIRST_INVERSE + each % INVERSE_CODES);
    }
    return line_fail(in->line, in->error,
                     "has a { that no } follows: braces hold inverse letters, digits and signs");
}

static enum status read_token(struct line_reading *in)
{
    size_t start = in->reader.at, end = start;
    while (hr_left(&in->reader) && text_get(&in->reader) != CLOSE_TOKEN)
        end = in->reader.at;
    struct hr_span word = hr_span_at(in->reader.bytes, start, end - start);
    for (unsigned token = FIRST_TOKEN; end < in->reader.at && token <= UINT8_MAX; token++) {
        const char *keyword = in->dialect->keyword((uint8_t)token);
        if (keyword && hr_span_equal(word, hr_span_of_text(keyword))) {
            put_char(&in->line->text, VERBATIM + token);
            return STATUS_OK;
        }
    }
    return line_fail(in->line, in->error, "has a « that no keyword and » follow");
}

static int verbatim_byte(uint32_t code_point)
{
    if (code_point - FIRST_PRIVATE <= UINT8_MAX)
        return (int)(code_point - FIRST_PRIVATE);
    if (is_graphic_ascii(code_point - WIDE_OFFSET))
        return (int)(code_point - WIDE_OFFSET);
    return code_point == WIDE_SPACE ? ' ' : NO_BYTE;
}

static enum status read_character(struct line_reading *in)
{
    uint32_t each = text_get(&in->reader);
    if (each == OPEN_TOKEN)
        return read_token(in);
    if (in->dialect->has_inverse && each == '{')
        return read_inverse(in);
    if (in->dialect->has_inverse && each == '}')
        return line_fail(in->line, in->error, "has a } that follows no {");
    int verbatim = verbatim_byte(each);
    int byte =
        verbatim == NO_BYTE ? plain_text_byte(each, in->dialect->charset) : VERBATIM + verbatim;
    if (byte == NO_BYTE) {
        char place[LINE_PLACE_SIZE];
        line_place(in->line, place);
        return plain_text_refuse(each, place, in->error);
    }
    put_char(&in->line->text, (unsigned)byte);
    return STATUS_OK;
}

static bool take_blank(struct hr_reader *reader)
{
    bool blank = is_blank(hr_u8_at(reader->bytes, reader->at));
    hr_skip(reader, blank);
    return blank;
}

static bool is_rest_blank(struct hr_reader reader)
{
    while (take_blank(&reader))
        continue;
    return !hr_left(&reader);
}

/* Gives the count of digits. */
static unsigned read_number(struct hr_reader *reader, struct line *line)
{
    for (unsigned digits = 0;; digits++) {
        struct hr_reader ahead = *reader;
        uint32_t each = hr_left(&ahead) ? text_get(&ahead) : 0;
        bool wide = is_digit(each - WIDE_OFFSET);
        if ((!wide && !is_digit(each)) || (digits && wide != line->verbatim) ||
            digits == MAX_NUMBER_DIGITS)
            return digits;
        line->verbatim = wide;
        line->number = 10 * line->number + each - (wide ? WIDE_OFFSET : 0) - '0';
        *reader = ahead;
    }
}

struct file_reading {
    struct program *program;
    const struct dialect *dialect;
};

static enum status read_line(void *context, struct hr_span row, size_t number, struct error *error)
{
    struct file_reading *file = context;
    struct line_reading in = {hr_reader_at(row, 0), file->dialect, NULL, error};
    struct line head = {0};
    while (take_blank(&in.reader))
        continue;
    if (hr_left(&in.reader) && !read_number(&in.reader, &head))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "line %zu of the file has no line number: give it one, or put the file as text "
                    "with --text",
                    number);
    if (!head.verbatim && is_rest_blank(in.reader))
        return STATUS_OK;
    if (file->program->count == MAX_LINES)
        return FAIL(error, STATUS_BAD_REQUEST, "the program has more lines than fit in memory");
    in.line = program_add(file->program, head.number, hr_span_of(NULL, 0));
    in.line->verbatim = head.verbatim && head.number <= UINT16_MAX;
    in.line->row = number;
    take_blank(&in.reader);
    enum status status = STATUS_OK;
    while (status == STATUS_OK && hr_left(&in.reader))
        status = read_character(&in);
    return status;
}

enum status listing_text_read(struct program *program, const struct dialect *dialect,
                              struct hr_span file, struct error *error)
{
    struct file_reading reading = {program, dialect};
    return plain_text_utf8_lines(file, read_line, &reading, error);
}
