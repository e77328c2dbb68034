#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40
};

struct path path_of(const char *format, ...)
{
    struct path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= PATH_MAX)
        path.text[0] = '\0';
    va_end(arguments);
    return path;
}

struct path path_parent(const char *path)
{
    struct path copy = path_of("%s", path);
    return path_of("%s", dirname(copy.text));
}

struct path path_target(const char *path)
{
    struct path target = path_of("%s", path);
    for (int links = 0; links < MAX_LINKS; links++) {
        char next[PATH_MAX] = "";
        if (readlink(target.text, next, sizeof next - 1) < 0)
            break;
        target = *next == '/' ? path_of("%s", next)
                              : path_of("%s/%s", path_parent(target.text).text, next);
    }
    return target;
}

bool path_exists(const char *path)
{
    return lstat(path, &(struct stat){0}) == 0;
}

bool path_leads_to(const char *path, const struct stat *file)
{
    struct stat there;
    return stat(path, &there) == 0 && there.st_dev == file->st_dev && there.st_ino == file->st_ino;
}

struct path time_name(time_t when)
{
    struct path name;
    strftime(name.text, sizeof name.text, "%Y%m%dT%H%M%SZ", gmtime_r(&when, &(struct tm){0}));
    return name;
}

enum status file_failure(struct error *error, const char *what, const char *path)
{
    return FAIL(error, STATUS_IO_ERROR, "cannot %s %s: %s", what, path, strerror(errno));
}

enum status make_folders(const char *path, struct error *error)
{
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        struct path folder = path_of("%.*s", (int)(slash - path), path);
        if (mkdir(folder.text, S_IRWXU) != 0 && errno != EEXIST)
            return file_failure(error, "make the folder", folder.text);
    }
    return STATUS_OK;
}

enum status sync_folder(const char *folder, struct error *error)
{
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool synced = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    enum status status = synced ? STATUS_OK : file_failure(error, "sync", folder);
    if (descriptor >= 0)
        close(descriptor);
    return status;
}

/* Through a new file, so that neither the mode of an old one nor a link in its place counts. */
bool save_line(const char *path, const char *line)
{
    struct path temporary = path_of("%s.XXXXXX", path);
    int descriptor = mkostemp(temporary.text, O_CLOEXEC);
    bool saved = descriptor >= 0 && dprintf(descriptor, "%s\n", line) > 0 &&
                 fsync(descriptor) == 0 && rename(temporary.text, path) == 0;
    int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (descriptor >= 0 && !saved)
        unlink(temporary.text);
    errno = cause;
    return saved;
}

bool load_line(const char *path, char *line, size_t size)
{
    FILE *file = fopen(path, "re");
    bool loaded = file && fgets(line, (int)size, file);
    line[loaded ? strcspn(line, "\r\n") : 0] = '\0';
    if (file)
        fclose(file);
    return loaded;
}

enum status become_owner(const char *database, struct error *error)
{
    if (geteuid() != 0)
        return STATUS_OK;
    struct stat owner = {0};
    struct path folder = path_parent(path_target(database).text);
    while (stat(folder.text, &owner) != 0 && strchr(folder.text + 1, '/'))
        folder = path_parent(folder.text);
    if (owner.st_uid == 0 && (stat(database, &owner) != 0 || owner.st_uid == 0))
        return STATUS_OK;
    if (setgroups(0, NULL) != 0 || setgid(owner.st_gid) != 0 || setuid(owner.st_uid) != 0)
        return file_failure(error, "become the owner of", database);
    return STATUS_OK;
}
