#include "text.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_FORMATTED = 2048
};

uint32_t text_get(struct hr_reader *reader)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = hr_get_u8(reader);
    if (lead < 0x80)
        return lead;
    if (lead < 0xC0 || lead >= 0xF8)
        return TEXT_INVALID;

    unsigned more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    uint32_t code_point = lead & (0x3FU >> more);
    struct hr_reader rest = *reader;
    for (unsigned i = 0; i < more; i++) {
        uint32_t next = hr_get_u8(&rest);
        if ((next & 0xC0) != 0x80)
            return TEXT_INVALID;
        code_point = code_point << 6 | (next & 0x3F);
    }
    bool surrogate = code_point >= 0xD800 && code_point <= 0xDFFF;
    if (code_point < least[more] || code_point > 0x10FFFF || surrogate)
        return TEXT_INVALID;
    *reader = rest;
    return code_point;
}

void text_put(struct hr_writer *writer, uint32_t code_point)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned more = code_point >= 0x10000 ? 3 : code_point >= 0x800 ? 2 : code_point >= 0x80;
    uint8_t *room = hr_reserve(writer, 1 + more);
    if (!room)
        return;
    room[0] = (uint8_t)(leads[more] | code_point >> 6 * more);
    for (unsigned i = 1; i <= more; i++)
        room[i] = (uint8_t)(0x80 | (code_point >> 6 * (more - i) & 0x3F));
}

static bool is_clean(uint32_t code_point)
{
    return code_point >= 0x20 && (code_point < 0x7F || code_point >= 0xA0) &&
           code_point != TEXT_INVALID;
}

bool text_is_clean(struct hr_span text)
{
    for (struct hr_reader reader = hr_reader_at(text, 0); hr_left(&reader);)
        if (!is_clean(text_get(&reader)))
            return false;
    return true;
}

bool text_is_number(const char *text)
{
    return text[0] && !text[strspn(text, "0123456789")];
}

static void copy(char *out, size_t size, struct hr_span text, bool lines)
{
    size_t plain = 0; /* most text is all printable ASCII */
    for (; plain < text.size && plain < size - 1 && text.data[plain] >= ' ' &&
           text.data[plain] <= '~';
         plain++)
        out[plain] = (char)text.data[plain];
    struct hr_writer writer = hr_writer_at(out, size - 1, plain);
    for (struct hr_reader reader = hr_reader_at(text, plain); hr_left(&reader) && !writer.failed;) {
        uint32_t code_point = text_get(&reader);
        bool kept = is_clean(code_point) || (lines && (code_point == '\n' || code_point == '\t'));
        text_put(&writer, kept ? code_point : '?');
    }
    out[writer.size] = '\0';
}

void text_copy(char *out, size_t size, struct hr_span text)
{
    copy(out, size, text, false);
}

void text_copy_lines(char *out, size_t size, struct hr_span text)
{
    copy(out, size, text, true);
}

void text_vformat(char *out, size_t size, const char *format, va_list arguments)
{
    char raw[LONGEST_FORMATTED];
    vsnprintf(raw, sizeof raw, format, arguments);
    text_copy(out, size, hr_span_of_text(raw));
}

void text_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(out, size, format, arguments);
    va_end(arguments);
}

void text_append(char *out, size_t size, const char *separator, const char *format, ...)
{
    size_t used = strlen(out);
    text_format(out + used, size - used, "%s", used ? separator : "");
    used = strlen(out);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(out + used, size - used, format, arguments);
    va_end(arguments);
}

static uint32_t lowered(uint32_t code_point)
{
    /* No row changes a letter's length in UTF-8. */
    static const struct {
        uint32_t first, last, distance;
    } capitals[] = {
        {'A', 'Z', 0x20},     {0xC0, 0xD6, 0x20},   {0xD8, 0xDE, 0x20},
        {0x391, 0x3A9, 0x20}, {0x400, 0x40F, 0x50}, {0x410, 0x42F, 0x20},
    };
    for (size_t i = 0; i < HR_COUNT(capitals); i++)
        if (code_point >= capitals[i].first && code_point <= capitals[i].last)
            return code_point + capitals[i].distance;
    return code_point;
}

void text_fold(char *text)
{
    struct hr_reader reader = hr_reader_at(hr_span_of_text(text), 0);
    while (text[reader.at]) {
        char *next = &text[reader.at];
        if ((uint8_t)*next < 0x80) { /* whole disks of text come through here */
            *next = (char)(*next >= 'A' && *next <= 'Z' ? *next - 'A' + 'a' : *next);
            reader.at++;
            continue;
        }
        struct hr_writer writer = hr_writer_at(text, reader.bytes.size, reader.at);
        uint32_t code_point = text_get(&reader);
        if (code_point != TEXT_INVALID)
            text_put(&writer, lowered(code_point));
    }
}

size_t text_length(const char *text)
{
    size_t length = 0;
    for (struct hr_reader in = hr_reader_at(hr_span_of_text(text), 0); hr_left(&in); length++)
        text_get(&in);
    return length;
}

struct hr_span text_sort_key(const char *name, uint8_t room[SORT_KEY_SIZE])
{
    char folded[UINT8_MAX + 1];
    TEXT_SET_FOLDED(folded, name);
    struct hr_writer key = hr_writer_at(room, SORT_KEY_SIZE, 0);
    for (const char *at = folded; *at;) {
        if (*at < '0' || *at > '9') {
            hr_put_u8(&key, (uint8_t)*at++);
            continue;
        }
        /* A number sorts where digits do, then by its length, and then by its digits. */
        at += strspn(at, "0");
        size_t digits = strspn(at, "0123456789");
        hr_put_u8(&key, '0');
        hr_put_u8(&key, (uint8_t)digits);
        hr_put_span(&key, hr_span_of(at, digits));
        at += digits;
    }
    return hr_written(&key);
}

void text_hex(char *out, struct hr_span bytes)
{
    *out = '\0';
    for (size_t i = 0; i < bytes.size; i++)
        snprintf(out + 2 * i, sizeof "ff", "%02x", bytes.data[i]);
}

const char *text_plural(size_t count)
{
    return count == 1 ? "" : "s";
}
