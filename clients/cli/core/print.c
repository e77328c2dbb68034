#include "print.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

enum {
    USUAL_WIDTH = 80,
    KB = 1024,
};

/* Controls, line separators, and the marks that turn the direction of text. */
static bool is_printable(wchar_t c)
{
    return c >= 0x20 && !(c >= 0x7F && c < 0xA0) && !(c >= 0x2028 && c <= 0x202E) &&
           !(c >= 0x2066 && c <= 0x2069);
}

/* The length of the first character. A byte that starts none is taken for a control. */
static size_t next_character(const char *text, wchar_t *c)
{
    size_t left = strnlen(text, MB_CUR_MAX), length = mbrtowc(c, text, left, &(mbstate_t){0});
    if (length <= left)
        return length;
    *c = 0;
    return 1;
}

void make_printable(char *text)
{
    char *out = text;
    while (*text) {
        wchar_t c;
        size_t length = next_character(text, &c);
        if (is_printable(c)) {
            memmove(out, text, length);
            out += length;
        } else {
            *out++ = '?';
        }
        text += length;
    }
    *out = '\0';
}

/* Gives the bytes that fit in `*width` columns, and sets that to the columns they take. */
static size_t measure(const char *text, size_t *width)
{
    size_t at = 0, used = 0;
    while (text[at]) {
        wchar_t c;
        size_t length = next_character(text + at, &c);
        size_t columns = wcwidth(c) < 0 ? 1 : (size_t)wcwidth(c);
        if (used + columns > *width)
            break;
        used += columns;
        at += length;
    }
    *width = used;
    return at;
}

size_t text_width(const char *text)
{
    size_t width = SIZE_MAX;
    measure(text, &width);
    return width;
}

void cut_to_width(char *text, size_t width)
{
    text[measure(text, &width)] = '\0';
}

size_t terminal_width(FILE *stream)
{
    struct winsize size;
    if (!isatty(fileno(stream)))
        return 0;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
}

__attribute__((format(printf, 3, 0))) static void print_line(FILE *stream, const char *prefix,
                                                             const char *format, va_list arguments)
{
    char *line = vformat_text(format, arguments);
    make_printable(line);
    if (stream == stderr)
        fflush(stdout); /* so that the two keep their order in one pipe */
    fprintf(stream, "%s%s\n", prefix, line);
    free(line);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(stdout, "", format, arguments);
    va_end(arguments);
}

void say_text(struct hr_span text)
{
    for (size_t at = 0, end = 0; at < text.size; at = ++end) {
        while (end < text.size && !strchr("\n\t", text.data[end])) /* NUL ends a run too */
            end++;
        char *run = format_text("%.*s", (int)(end - at), (const char *)text.data + at);
        make_printable(run);
        fputs(run, stdout);
        free(run);
        if (end < text.size)
            putchar(text.data[end] ? text.data[end] : '?');
    }
}

void vcomplain(const char *format, va_list arguments)
{
    print_line(stderr, "hubring: ", format, arguments);
}

int complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vcomplain(format, arguments);
    va_end(arguments);
    return EXIT_FAILED;
}

void advise(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(stderr, "", format, arguments);
    va_end(arguments);
}

const char *plural(long long count)
{
    return count == 1 ? "" : "s";
}

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

struct phrase shell_word(const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+./:@,";
    if (*word && !word[strspn(word, plain)])
        return phrase_of("%s", word);

    struct phrase phrase = {"'"};
    struct hr_writer writer = hr_writer_at(phrase.text, sizeof phrase.text - sizeof "'", 1);
    for (; *word; word++)
        hr_put_span(&writer, *word == '\'' ? hr_span_of_text("'\\''") : hr_span_of(word, 1));
    phrase.text[writer.size] = '\'';
    return phrase;
}

struct phrase count_phrase(long long count, const char *noun)
{
    return phrase_of("%lld %s%s", count, noun, plural(count));
}

struct phrase hex_phrase(const uint8_t *bytes, size_t size)
{
    struct phrase hex = {""};
    for (size_t i = 0; i < size; i++)
        hex = phrase_of("%s%02x", hex.text, bytes[i]);
    return hex;
}

struct phrase size_phrase(long long bytes)
{
    static const char *const units[] = {"KB", "MB", "GB"};
    if (bytes < KB)
        return count_phrase(bytes, "byte");
    double size = (double)bytes / KB;
    size_t unit = 0;
    for (; size >= KB && unit + 1 < HR_COUNT(units); unit++)
        size /= KB;
    return phrase_of("%.1f %s", size, units[unit]);
}
