/* A command line that is still being typed, as a shell would read it. Nothing is expanded. */
#ifndef HUBRING_WORDS_H
#define HUBRING_WORDS_H

#include <stddef.h>

struct shell_line {
    char **words; /* without quotes, and followed by a NULL; the last may be empty */
    size_t count; /* at least 1 */
    char quote;   /* the one that is open at the end, or 0 */
};

struct shell_line shell_split(const char *text, size_t length);
void shell_line_free(struct shell_line *line);
/* What to type for `text` where `quote` is open, which it leaves open. The caller frees it. */
char *shell_escape(const char *text, char quote);

#endif
