/* Reading the user's files. The path "-" is standard input. Each function says what went wrong. */
#ifndef HUBRING_INPUT_H
#define HUBRING_INPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "print.h"

/* A file whose size is known, for an upload. */
struct input {
    FILE *file;
    long long size;
};

/* Gives 0 or an errno, and says nothing. A pipe is first read to its end. */
int input_try(struct input *input, const char *path);
bool input_open(struct input *input, const char *path);
void input_close(struct input *input);

/* Adds a file of at most `limit` bytes to a growing writer. */
bool read_file(const char *path, size_t limit, struct hr_writer *content);
/*
 * A small text file as UTF-8 with \n for line ends, whether it was saved so, or with CRLF or CR, a
 * byte-order mark or UTF-16. The caller frees it. NULL after a failure.
 */
char *read_text(const char *path);

/* Cuts off white space at both ends, in place. */
char *trim(char *text);
/* What follows the last slash. */
const char *base_name(const char *path);
/* The same, as printable UTF-8. */
struct phrase printable_name(const char *path);
/* The path of `name` in the same folder as `path`. The caller frees it. */
char *path_beside(const char *path, const char *name);
bool is_standard_stream(const char *path);

#endif
