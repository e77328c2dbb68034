/* UTF-8 text. "Clean" text is valid, and has no control characters. */
#ifndef HUBRING_TEXT_H
#define HUBRING_TEXT_H

#include <stdarg.h>

#include "bytes.h"

#define TEXT_INVALID UINT32_MAX

/* The next code point. A byte that starts none is skipped, and gives TEXT_INVALID. */
uint32_t text_get(struct hr_reader *reader);
void text_put(struct hr_writer *writer, uint32_t code_point);

bool text_is_clean(struct hr_span text);
/* One or more decimal digits, and nothing else. */
bool text_is_number(const char *text);
/* Copies as many whole characters as fit before a NUL, with `?` for whatever is not clean. */
void text_copy(char *out, size_t size, struct hr_span text);
/* The same, but it keeps line feeds and tabs. */
void text_copy_lines(char *out, size_t size, struct hr_span text);
/* As snprintf, but the result is clean. */
void text_format(char *out, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void text_vformat(char *out, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
/* Adds to the text that `out` holds, after the separator if there is any text yet. */
void text_append(char *out, size_t size, const char *separator, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define TEXT_SET(array, text) text_copy(array, sizeof(array), hr_span_of_text(text))

/*
 * Lowers the case of ASCII, Latin-1, Greek and Cyrillic letters in place. Databases hold folded
 * names, so the mapping must never change.
 */
void text_fold(char *text);
/* Copies the text as text_copy does, and folds it. */
#define TEXT_SET_FOLDED(array, text) (TEXT_SET(array, text), text_fold(array))
/* In characters. */
size_t text_length(const char *text);

enum {
    SORT_KEY_SIZE = 2 * 256 + 2
};

/*
 * Bytes that put names in order whatever their case, with "disk2" before "disk10". They lie in
 * `room`. Databases hold them, so the mapping must never change.
 */
struct hr_span text_sort_key(const char *name, uint8_t room[SORT_KEY_SIZE]);
/* Writes two lower-case digits for each byte. `out` has room for those and a NUL. */
void text_hex(char *out, struct hr_span bytes);
/* The "s" of "%zu file%s". */
const char *text_plural(size_t count);

#endif
