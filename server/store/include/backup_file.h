/*
 * A backup, or the file of a library that is not being served, of any format up to the newest.
 * Nothing here changes it or makes a file beside it, so it may be on a read-only volume.
 */
#ifndef HUBRING_BACKUP_FILE_H
#define HUBRING_BACKUP_FILE_H

#include "backup_summary.h"

struct backup_file;

/*
 * Refuses a file that is missing, empty, cut off, foreign, too new or without its log, and with
 * STATUS_BUSY one that is being served. No daemon can serve it until it is closed.
 */
enum status backup_file_open(const char *path, struct backup_file **opened, struct error *error);
/* NULL is ignored. */
void backup_file_close(struct backup_file *file);

/*
 * Checks what the server's own verify does, and that the file's SHA-256 is `sha256`, if that is not
 * empty. Flaws are no failure: they go into the report, whose `flaws` the caller frees.
 */
enum status backup_file_verify(struct backup_file *file, const char *sha256,
                               struct backup_summary *summary, struct verify_report *report,
                               struct error *error);
/* The same, but a flaw is a failure. */
enum status backup_file_require_sound(struct backup_file *file, const char *sha256,
                                      struct backup_summary *summary, struct error *error);

/* The id of its library; 0 in format 1, which has none. */
uint64_t backup_file_library(struct backup_file *file);
/* The caller frees the array, even after a failure. */
enum status backup_file_tokens(struct backup_file *file, struct token **tokens, size_t *count,
                               struct error *error);
/* Makes a private copy of it, log and all, as one file of the newest format. */
enum status backup_file_copy(struct backup_file *file, const char *path, struct error *error);

#endif
