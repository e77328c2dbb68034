#include "rotation.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backup_file.h"
#include "checksum.h"
#include "files.h"
#include "local_client.h"
#include "log.h"
#include "swap.h"
#include "text.h"

#define PARTIAL ".hubring-partial"
#define TWO_DIGITS "[0-9][0-9]"
#define SIX_DIGITS TWO_DIGITS TWO_DIGITS TWO_DIGITS
#define ANY_TIME TWO_DIGITS SIX_DIGITS "T" SIX_DIGITS "Z"

struct rotation {
    const char *folder;
    struct backup_summary summary;
    char prefix[sizeof "hubring-01234567-"];
    struct path newest;
};

static enum status verify_copy(struct rotation *rotation, const char *path, const char *sha256,
                               struct error *error)
{
    struct backup_file *file;
    enum status status = backup_file_open(path, &file, error);
    if (status != STATUS_OK)
        return status;
    status = backup_file_require_sound(file, sha256, &rotation->summary, error);
    text_format(rotation->prefix, sizeof rotation->prefix, "hubring-%08" PRIx32 "-",
                (uint32_t)(backup_file_library(file) >> 32));
    backup_file_close(file);
    return status;
}

static enum status give_name(struct rotation *rotation, const char *path, struct error *error)
{
    struct path *name = &rotation->newest;
    time_t when = time(NULL);
    do
        *name = path_of("%s/%s%s.db", rotation->folder, rotation->prefix, time_name(when++).text);
    while (path_exists(name->text));
    if (rename(path, name->text) != 0)
        return file_failure(error, "make", name->text);
    enum status status = checksum_save(name->text, rotation->summary.sha256, error);
    return status == STATUS_OK ? sync_folder(rotation->folder, error) : status;
}

static enum status add_backup(struct rotation *rotation, const char *database, struct error *error)
{
    struct path partial = path_of("%s/" PARTIAL, rotation->folder);
    unlink(partial.text); /* of a run that was killed */
    struct local_client client;
    char sha256[HASH_TEXT_SIZE];
    enum status status = local_client_open(&client, database, error);
    if (status == STATUS_OK)
        status = local_client_fetch(&client, partial.text, sha256, error);
    if (status == STATUS_OK)
        status = verify_copy(rotation, partial.text, sha256, error);
    if (status == STATUS_OK)
        status = give_name(rotation, partial.text, error);
    if (status == STATUS_OK)
        local_client_confirm(&client);
    local_client_close(&client);
    unlink(partial.text);
    return status;
}

/* One with a log is a library now: somebody has served it. */
static bool is_older_backup(const struct rotation *rotation, const char *name, const char *path)
{
    struct stat file;
    return fnmatch(path_of("%s" ANY_TIME ".db", rotation->prefix).text, name, 0) == 0 &&
           strcmp(path, rotation->newest.text) != 0 && lstat(path, &file) == 0 &&
           S_ISREG(file.st_mode) && !path_exists(path_of("%s-wal", path).text);
}

static enum status remove_backup(const char *path, struct error *error)
{
    if (unlink(path) != 0)
        return file_failure(error, "remove", path);
    unlink(path_of("%s" CHECKSUM_SUFFIX, path).text);
    print_line("Removed %s.", path);
    return STATUS_OK;
}

/* The new one always stays, even if the clock has gone back. */
static enum status remove_oldest(const struct rotation *rotation, unsigned keep,
                                 struct error *error)
{
    struct dirent **entries;
    int count = scandir(rotation->folder, &entries, NULL, alphasort);
    if (count < 0)
        return file_failure(error, "list", rotation->folder);
    enum status status = STATUS_OK;
    for (unsigned seen = 1; count-- > 0; free(entries[count])) {
        const char *name = entries[count]->d_name;
        struct path path = path_of("%s/%s", rotation->folder, name);
        if (status == STATUS_OK && is_older_backup(rotation, name, path.text) && ++seen > keep)
            status = remove_backup(path.text, error);
    }
    free((void *)entries);
    return status;
}

/* It makes no folder above its own, since that may be a drive that is not mounted. */
static enum status lock_folder(const char *folder, int *lock, struct error *error)
{
    if (mkdir(folder, S_IRWXU) != 0 && errno != EEXIST)
        return file_failure(error, "make the folder", folder);
    if ((*lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0)
        return file_failure(error, "open", folder);
    if (flock(*lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, STATUS_BUSY, "another backup is being made in %s", folder);
    return STATUS_OK;
}

enum status rotate_backups(const struct options *options, struct error *error)
{
    struct rotation rotation = {.folder = options->backup};
    int lock = -1;
    enum status status = become_owner(options->database, error);
    if (status == STATUS_OK)
        status = lock_folder(rotation.folder, &lock, error);
    if (status == STATUS_OK)
        status = swap_resume(options->database, error);
    if (status == STATUS_OK)
        status = add_backup(&rotation, options->database, error);
    if (status == STATUS_OK) {
        print_line("Saved and verified %s: %s.", rotation.newest.text,
                   BACKUP_COUNTS(&rotation.summary));
        print_line("Its SHA-256 is %s.", rotation.summary.sha256);
        status = remove_oldest(&rotation, options->keep, error);
    } else {
        struct error cause = *error;
        error_set(error, "the backup failed, and all older ones are kept: %s", cause.message);
    }
    if (lock >= 0)
        close(lock);
    return status;
}
