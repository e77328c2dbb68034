/*
 * Folders and origins. A clean path is clean text, of parts with one slash between each two. No
 * part is empty, "." or "..", or too long for a host's file system, so it cannot lead out of the
 * folder that it is saved in.
 */
#ifndef HUBRING_PATH_H
#define HUBRING_PATH_H

#include "records.h"

enum {
    PATH_PART_MAX_LENGTH = 255
};

/* Makes a clean path of any text. Where that is too long, the last part is the one that stays. */
void path_clean(const char *text, char path[CLEAN_PATH_SIZE]);
/* As path_clean, but drops only slashes, and refuses a folder that would lose any more. */
enum status path_check_folder(const char *text, char folder[CLEAN_PATH_SIZE], struct error *error);

/* The last part. */
const char *path_file_name(const char *path);
/* All but the last part. */
void path_folder(const char *path, char folder[CLEAN_PATH_SIZE]);
/* The period that starts the last part's extension, or else the end of the text. */
const char *path_extension(const char *path);

#endif
