#include "database_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* SQLite's header. Its numbers are big-endian. */
#define MAGIC "SQLite format 3"
enum {
    HEADER_SIZE = 100,
    PAGE_SIZE_AT = 16,
    IN_WAL_MODE = 2,
    PAGE_COUNT_AT = 28,
    LARGEST_PAGE = 65536, /* which is written as 1 */
};

static bool has_log(const char *path)
{
    char name[PATH_MAX + sizeof "-wal"];
    struct stat log;
    snprintf(name, sizeof name, "%s-wal", path);
    return stat(name, &log) == 0 && log.st_size > 0;
}

static uint64_t number_at(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

/*
 * SQLite applies whatever log it finds beside a file. A library's own may hold the last pages,
 * which a checkpoint had counted but not yet written.
 */
static enum status require_whole(const struct database_file *file, struct error *error)
{
    uint8_t header[HEADER_SIZE] = {0};
    uint64_t size = (uint64_t)file->own.st_size;
    if (pread(file->descriptor, header, sizeof header, 0) < 0)
        return FAIL(error, STATUS_IO_ERROR, "cannot read %s: %s", file->path, strerror(errno));
    if (size == 0 && !has_log(file->path))
        return STATUS_OK;
    if (memcmp(header, MAGIC, size < sizeof MAGIC ? size : sizeof MAGIC) != 0)
        return FAIL(error, STATUS_BAD_REQUEST, "%s is not a Hubring database", file->path);

    if (size >= HEADER_SIZE && header[WAL_FLAGS_AT] != IN_WAL_MODE && has_log(file->path))
        return FAIL(error, STATUS_IO_ERROR,
                    "%s is a backup, so the -wal file beside it is another database's, and would "
                    "damage it: move one of them away",
                    file->path);

    uint64_t pages = has_log(file->path) ? 1 : number_at(header + PAGE_COUNT_AT, sizeof(uint32_t));
    uint64_t page_size = number_at(header + PAGE_SIZE_AT, sizeof(uint16_t));
    if (size >= HEADER_SIZE && size >= pages * (page_size == 1 ? LARGEST_PAGE : page_size))
        return STATUS_OK;
    return FAIL(error, STATUS_IO_ERROR,
                "%s is cut off after %" PRIu64 " byte%s%s: restore a whole backup", file->path,
                size, size == 1 ? "" : "s", size ? "" : ", though its -wal file is there");
}

/* SQLite's own locks are of another kind, and its side files take their mode from this one. */
enum status database_file_open(struct database_file *file, const char *path, struct error *error)
{
    file->descriptor =
        open(path, O_RDWR | O_CLOEXEC | (has_log(path) ? 0 : O_CREAT), S_IRUSR | S_IWUSR);
    if (file->descriptor < 0 && errno == ENOENT && has_log(path))
        return FAIL(error, STATUS_IO_ERROR,
                    "%s is missing, though its -wal file is there: the two belong together", path);
    if (file->descriptor < 0 || !realpath(path, file->path))
        return FAIL(error, STATUS_IO_ERROR, "cannot open %s: %s", path, strerror(errno));
    snprintf(file->log_path, sizeof file->log_path, "%s-wal", file->path);
    if (flock(file->descriptor, LOCK_EX | LOCK_NB) == 0 && fstat(file->descriptor, &file->own) == 0)
        return require_whole(file, error);
    if (errno == EWOULDBLOCK)
        return FAIL(error, STATUS_BUSY, "%s is in use by another hubringd", path);
    return FAIL(error, STATUS_IO_ERROR, "cannot lock %s: %s", path, strerror(errno));
}

enum status database_file_open_to_read(struct database_file *file, const char *path,
                                       struct error *error)
{
    file->descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file->descriptor < 0 || !realpath(path, file->path) ||
        fstat(file->descriptor, &file->own) != 0)
        return FAIL(error, STATUS_IO_ERROR, "cannot open %s: %s", path, strerror(errno));
    if (!S_ISREG(file->own.st_mode))
        return FAIL(error, STATUS_BAD_REQUEST, "%s is not a regular file", path);
    if (flock(file->descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, STATUS_BUSY,
                    "%s is being served, so only its server can read it: ask that to verify it, "
                    "or for a backup",
                    path);
    snprintf(file->log_path, sizeof file->log_path, "%s-wal", file->path);
    database_file_note_log(file);
    if (file->own.st_size == 0)
        return FAIL(error, STATUS_IO_ERROR, "%s is empty", path);
    return require_whole(file, error);
}

bool database_file_lacks_log(const struct database_file *file)
{
    uint8_t flag = 0;
    return !S_ISREG(file->log.st_mode) && pread(file->descriptor, &flag, 1, WAL_FLAGS_AT) == 1 &&
           flag == IN_WAL_MODE;
}

void database_file_close(struct database_file *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
}

void database_file_note_log(struct database_file *file)
{
    (void)stat(file->log_path, &file->log);
}

/* Asking for a file's times would make Linux update them, and so sync them, at its next write. */
static bool is_at(const char *path, const struct stat *opened)
{
    struct statx there;
    return statx(AT_FDCWD, path, 0, STATX_INO, &there) == 0 && there.stx_ino == opened->st_ino &&
           makedev(there.stx_dev_major, there.stx_dev_minor) == opened->st_dev;
}

enum status database_file_require_unmoved(const struct database_file *file, struct error *error)
{
    const char *moved = !is_at(file->path, &file->own)       ? "database"
                        : !is_at(file->log_path, &file->log) ? "database's -wal file"
                                                             : NULL;
    if (!moved)
        return STATUS_OK;
    return FAIL(error, STATUS_IO_ERROR,
                "the %s was moved or deleted while in use: put it back, or restart the server",
                moved);
}

/* A file that is deleted or replaced loses a link, which is a change of its attributes. */
int database_file_watch(const struct database_file *file)
{
    int watch = inotify_init1(IN_CLOEXEC);
    bool whole = inotify_add_watch(watch, file->path, IN_MOVE_SELF | IN_ATTRIB) >= 0 &&
                 inotify_add_watch(watch, file->log_path, IN_MOVE_SELF | IN_ATTRIB) >= 0;
    char folder[PATH_MAX];
    for (const char *slash = file->path; whole && (slash = strchr(slash + 1, '/'));) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - file->path), file->path);
        whole = inotify_add_watch(watch, folder, IN_MOVE_SELF) >= 0;
    }
    if (whole && database_file_require_unmoved(file, &(struct error){0}) == STATUS_OK)
        return watch;
    if (watch >= 0)
        close(watch);
    return -1;
}

/* The events are never read, so after the first the answer stays yes. */
bool database_file_may_have_moved(int watch)
{
    int size;
    return watch < 0 || ioctl(watch, FIONREAD, &size) != 0 || size > 0;
}
