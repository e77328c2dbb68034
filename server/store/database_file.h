/* The database as a file: who has it, whether it is whole, and whether it is still in its place. */
#ifndef HUBRING_DATABASE_FILE_H
#define HUBRING_DATABASE_FILE_H

#include <limits.h>
#include <sys/stat.h>

#include "status.h"

enum {
    WAL_FLAGS_AT = 18 /* two bytes of SQLite's header, which are 1 outside WAL mode */
};

struct database_file {
    int descriptor; /* holds the lock against other daemons */
    char path[PATH_MAX], log_path[PATH_MAX + sizeof "-wal"];
    struct stat own, log; /* as they were opened */
};

/*
 * Makes an empty file if there is none. Refuses one that is in use, or cut off: SQLite would take
 * that for a new database, and delete the log beside it. Call database_file_close even then.
 */
enum status database_file_open(struct database_file *file, const char *path, struct error *error);
/*
 * The same for a file that is only read, and must hold something. Others may read it too. It notes
 * the log at once, and `log` stays zeroed if there is none.
 */
enum status database_file_open_to_read(struct database_file *file, const char *path,
                                       struct error *error);
/* True if it is in WAL mode, as a library is and a backup is not, and no log was noted. */
bool database_file_lacks_log(const struct database_file *file);
/* Call it last, since it drops SQLite's locks too. */
void database_file_close(struct database_file *file);

/* Call it once SQLite has opened its log. */
void database_file_note_log(struct database_file *file);
/* Refuses if the two have been parted: what went into the log would then never be read again. */
enum status database_file_require_unmoved(const struct database_file *file, struct error *error);
/*
 * Gives a descriptor for the caller to close, or -1. To ask it whether anything may have moved
 * takes a fifth of the time of a look. The answer for -1 is always yes.
 */
int database_file_watch(const struct database_file *file);
bool database_file_may_have_moved(int watch);

#endif
