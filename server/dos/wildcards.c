/* Patterns for file names. */
#include <string.h>

#include "alloc.h"
#include "names.h"
#include "text.h"

enum {
    LONGEST = 1024 /* of a pattern or a name, in bytes */
};

static void normalise(char out[LONGEST], const char *text)
{
    text_copy(out, LONGEST, hr_span_of_text(text));
    text_fold(out);
    for (char *slash = out; (slash = strchr(slash, '/'));)
        *slash = '.';
}

static const char *next_character(const char *text)
{
    struct hr_reader reader = hr_reader_at(hr_span_of_text(text), 0);
    text_get(&reader);
    return text + reader.at;
}

/* After a mismatch, the last * takes one more character. fnmatch would give [ and \ meanings. */
static bool fits(const char *pattern, const char *name)
{
    const char *after_star = NULL, *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern == '?' || *pattern == *name) {
            name = *pattern++ == '?' ? next_character(name) : name + 1;
        } else if (after_star) {
            pattern = after_star;
            name = retry = next_character(retry);
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

bool dos_name_matches(const char *pattern, const char *name)
{
    char wanted[LONGEST], given[LONGEST];
    normalise(wanted, pattern);
    normalise(given, name);
    if (fits(wanted, given))
        return true;
    char *type = strrchr(wanted, '.');
    if (!type || strcmp(type, ".*") != 0)
        return false;
    *type = '\0';
    return fits(wanted, given);
}

size_t *catalogue_match(const struct catalogue *catalogue, const char *pattern, size_t *count)
{
    const struct dos_file *named;
    struct error unused;
    bool is_name = name_find(catalogue, pattern, false, &named, &unused) == STATUS_OK;
    size_t *matches = xcalloc(catalogue->file_count, sizeof *matches);
    *count = 0;
    for (size_t i = 0; i < catalogue->file_count; i++) {
        const struct dos_file *file = &catalogue->files[i];
        if (!file->deleted && !file->directory &&
            (is_name ? file == named : dos_name_matches(pattern, file->name)))
            matches[(*count)++] = i;
    }
    return matches;
}
