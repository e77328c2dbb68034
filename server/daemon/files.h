/* Paths, folders and their owners. */
#ifndef HUBRING_FILES_H
#define HUBRING_FILES_H

#include <limits.h>
#include <sys/stat.h>
#include <time.h>

#include "status.h"

/* Empty if it is too long, so that whatever uses it fails. */
struct path {
    char text[PATH_MAX];
};

struct path path_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The folder that holds it. */
struct path path_parent(const char *path);
/* Where a symbolic link leads, even if nothing is there. Any other path stays as it is. */
struct path path_target(const char *path);
bool path_exists(const char *path);
bool path_leads_to(const char *path, const struct stat *file);
/* "20261225T031500Z", for the name of a file. */
struct path time_name(time_t when);

/* "cannot WHAT PATH: " and the cause in errno. Gives STATUS_IO_ERROR. */
enum status file_failure(struct error *error, const char *what, const char *path);
/* Those above the file, which are private. */
enum status make_folders(const char *path, struct error *error);
enum status sync_folder(const char *folder, struct error *error);
/* A private file of one line, which is whole or absent, and on stable storage. Sets errno. */
bool save_line(const char *path, const char *line);
/* The first line, without its end, as far as it fits. False, and empty, if it cannot be read. */
bool load_line(const char *path, char *line, size_t size);

/*
 * Root becomes, for good, the user who owns the database's folder, or else the database, so that
 * the files that it makes there are that user's. Any other user stays the same.
 */
enum status become_owner(const char *database, struct error *error);

#endif
