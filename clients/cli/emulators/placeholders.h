/* The {} and {1} in a command, which stand for the disks' files. */
#ifndef HUBRING_PLACEHOLDERS_H
#define HUBRING_PLACEHOLDERS_H

#include "call.h"

/*
 * Gives the words up to their NULL with the placeholders replaced, for words_free. If they do not
 * match the disks it says so, and gives NULL.
 */
char **fill_placeholders(const struct call *call, char *const *words, const char *const *paths,
                         size_t count);
void words_free(char **words);

/* A file name for a disk that needs no quotes, even inside `sh -c`. The caller frees it. */
char *plain_file_name(const char *name, const char *extension);

#endif
