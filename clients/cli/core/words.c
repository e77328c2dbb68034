#include "words.h"

#include <string.h>

#include "memory.h"

static const char special_in_quotes[] = "\"\\$`";
static const char special[] = " \t\"'\\$`!&|;<>(){}[]*?#~^";

static bool escapes(char quote, char next)
{
    return !quote || (quote == '"' && strchr(special_in_quotes, next));
}

struct shell_line shell_split(const char *text, size_t length)
{
    /* The words follow one another in one block, which the first of them owns. */
    char *out = allocate(length + 1, 1);
    struct shell_line line = {allocate(length + 2, sizeof *line.words), 1, 0};
    line.words[0] = out;
    bool in_word = false;
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        bool gap = !line.quote && (c == ' ' || c == '\t');
        if (gap && in_word)
            line.words[line.count++] = ++out;
        in_word = !gap;
        if (c == '\\' && i + 1 < length && escapes(line.quote, text[i + 1]))
            *out++ = text[++i];
        else if (c == line.quote)
            line.quote = 0;
        else if (!line.quote && (c == '"' || c == '\''))
            line.quote = c;
        else if (!gap)
            *out++ = c;
    }
    return line;
}

void shell_line_free(struct shell_line *line)
{
    free(line->words[0]);
    free(line->words);
}

char *shell_escape(const char *text, char quote)
{
    struct hr_writer out = growing_writer();
    for (; *text; text++) {
        /* These two can only be escaped outside the quotes. */
        bool steps_out = (quote == '\'' && *text == '\'') || (quote == '"' && *text == '!');
        if (steps_out)
            hr_put_u8(&out, (uint8_t)quote);
        if (steps_out || (quote != '\'' && strchr(quote ? special_in_quotes : special, *text)))
            hr_put_u8(&out, '\\');
        hr_put_u8(&out, (uint8_t)*text);
        if (steps_out)
            hr_put_u8(&out, (uint8_t)quote);
    }
    hr_put_u8(&out, 0);
    return (char *)out.data;
}
