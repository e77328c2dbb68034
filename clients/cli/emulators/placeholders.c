#include "placeholders.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_STEM = 64,
    DECIMAL = 10,
};

struct placeholder_values {
    const char *const *paths;
    size_t count;
    size_t plain; /* how many {} there were */
    bool *used;
};

/* Gives the length of the placeholder at `text`, or 0. Other braces are the command's own. */
static size_t match(struct placeholder_values *filling, const char *text, size_t *index)
{
    if (strncmp(text, "{}", 2) == 0) {
        *index = filling->plain++ % filling->count;
        return 2;
    }
    if (text[0] != '{' || !isdigit((unsigned char)text[1]))
        return 0;
    char *end;
    *index = strtoul(text + 1, &end, DECIMAL) - 1;
    return *end == '}' && *index < filling->count ? (size_t)(end + 1 - text) : 0;
}

static char *fill_word(struct placeholder_values *filling, const char *word)
{
    struct hr_writer filled = growing_writer();
    for (const char *at = word; *at;) {
        size_t index;
        bool shell_variable = at > word && at[-1] == '$' && at[1] != '}'; /* "${1}" */
        size_t length = shell_variable ? 0 : match(filling, at, &index);
        if (length)
            filling->used[index] = true;
        hr_put_span(&filled, length ? hr_span_of_text(filling->paths[index]) : hr_span_of(at, 1));
        at += length ? length : 1;
    }
    hr_put_u8(&filled, '\0');
    return (char *)filled.data;
}

static bool fits(const struct call *call, const struct placeholder_values *filling)
{
    if (filling->count > 1 && filling->plain > filling->count) {
        call_misused(call, "there are more {} than disks; {1}, {2} and so on say which is meant");
        return false;
    }
    for (size_t i = 0; i < filling->count; i++) {
        if (!filling->used[i]) {
            call_misused(call, "the command has no {} for the disk '%s'", call->operands[i]);
            return false;
        }
    }
    return true;
}

char **fill_placeholders(const struct call *call, char *const *words, const char *const *paths,
                         size_t count)
{
    struct placeholder_values filling = {paths, count, .used = allocate(count, sizeof(bool))};
    size_t length = 0;
    while (words[length])
        length++;
    char **filled = allocate(length + 1, sizeof *filled);
    for (size_t i = 0; i < length; i++)
        filled[i] = fill_word(&filling, words[i]);
    if (!fits(call, &filling)) {
        words_free(filled);
        filled = NULL;
    }
    free(filling.used);
    return filled;
}

void words_free(char **words)
{
    for (char **word = words; word && *word; word++)
        free(*word);
    free(words);
}

static void make_plain(char *text)
{
    for (unsigned char *c = (unsigned char *)text; *c; c++)
        if (!isascii(*c) || !(isalnum(*c) || strchr("-_.", *c)))
            *c = '_';
}

char *plain_file_name(const char *name, const char *extension)
{
    char *plain = format_text("%.*s.%s", LONGEST_STEM, name, extension);
    make_plain(plain);
    if (strchr("-.", plain[0]))
        plain[0] = '_';
    return plain;
}
