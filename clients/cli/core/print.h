/*
 * Printing. Names come from old disks and from strangers, so each of these functions prints one
 * line, with `?` for anything in it that a terminal would act on, a line feed included.
 */
#ifndef HUBRING_PRINT_H
#define HUBRING_PRINT_H

#include <stdio.h>

#include "memory.h"

enum exit_status {
    EXIT_OK,
    EXIT_FAILED,
    EXIT_USAGE,
};

/* A result, on standard output. */
void say(const char *format, ...) PRINTF_LIKE(1);
/* "hubring: " and the cause, in lower case with no full stop, on standard error. EXIT_FAILED. */
int complain(const char *format, ...) PRINTF_LIKE(1);
void vcomplain(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
/* A sentence on standard error: what to do next, or a remark beside the result. */
void advise(const char *format, ...) PRINTF_LIKE(1);

/* Text of many lines, which keeps its line feeds and tabs, on standard output. */
void say_text(struct hr_span text);

/* Replaces what is not safe to print, in place. */
void make_printable(char *text);
/* How many columns of a terminal printable text takes. */
size_t text_width(const char *text);
/* Cuts printable text down to `width` columns. */
void cut_to_width(char *text, size_t width);
/* That of the terminal, or 0 if `stream` is none. */
size_t terminal_width(FILE *stream);
/* The "s" of "%ld file%s". */
const char *plural(long long count);

/* A short text by value, for use within one expression: say("%s", shell_word(name).text). */
struct phrase {
    char text[1024];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1);
/* Quoted if need be, so that the user can paste it into a shell. */
struct phrase shell_word(const char *word);
/* "1 file", "3 files" */
struct phrase count_phrase(long long count, const char *noun);
/* "512 bytes", "78.5 KB", "1.2 MB" */
struct phrase size_phrase(long long bytes);
struct phrase hex_phrase(const uint8_t *bytes, size_t size);

#endif
