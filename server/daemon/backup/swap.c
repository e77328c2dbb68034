#include "swap.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "admin.h"
#include "log.h"

#define PREPARING ".restoring"
#define CERTAIN ".restore-ready"
#define NEW "/new.db"
#define OLD "/library.db"

/* The files of one database. Its own moves last, and so shows that the others have. */
static const char *const suffixes[] = {"-wal", "-shm", "-journal", ""};

static struct path inside(const struct swap *swap, const char *name)
{
    return path_of("%s%s", swap->folder.text, name);
}

struct path swap_new_database(const struct swap *swap)
{
    return inside(swap, NEW);
}

static enum status lock(const char *path, int flags, int *descriptor, struct error *error)
{
    if (*descriptor < 0)
        *descriptor = open(path, flags | O_RDONLY | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (*descriptor >= 0 && flock(*descriptor, LOCK_EX | LOCK_NB) == 0)
        return STATUS_OK;
    if (errno == EWOULDBLOCK)
        return FAIL(error, STATUS_BUSY, "%s is in use by another hubringd: stop that first", path);
    return file_failure(error, "open", path);
}

/* It never replaces a file, and is on stable storage before the next move. */
static enum status move(const char *from, const char *to, struct error *error)
{
    if (path_exists(to))
        return FAIL(error, STATUS_EXISTS, "cannot move %s: %s is in the way", from, to);
    if (rename(from, to) != 0)
        return file_failure(error, "move", from);
    enum status status = sync_folder(path_parent(to).text, error);
    return status == STATUS_OK ? sync_folder(path_parent(from).text, error) : status;
}

static enum status move_database(const char *from, const char *to, struct error *error)
{
    enum status status = STATUS_OK;
    for (size_t i = 0; i < HR_COUNT(suffixes) && status == STATUS_OK; i++) {
        struct path file = path_of("%s%s", from, suffixes[i]);
        if (path_exists(file.text))
            status = move(file.text, path_of("%s%s", to, suffixes[i]).text, error);
    }
    return status;
}

static enum status copy_token(const char *from, const char *to, struct error *error)
{
    char secret[TOKEN_SECRET_SIZE];
    return admin_load_token(from, secret) ? admin_save_token(to, secret, error) : STATUS_OK;
}

static void remove_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}

static bool holds_something(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && file.st_size > 0;
}

/* Gives the folder its last name, or removes it if there was no old library. */
static enum status keep_old(struct swap *swap, struct error *error)
{
    unlink(inside(swap, NEW ADMIN_FILE_SUFFIX).text);
    unlink(inside(swap, NEW "-reserve").text);
    if (!holds_something(inside(swap, OLD).text))
        unlink(inside(swap, OLD).text);
    struct path folder = swap->folder;
    swap->folder.text[0] = '\0';
    if (rmdir(folder.text) == 0)
        return STATUS_OK;

    time_t when = time(NULL);
    do
        swap->folder = path_of("%s.before-restore-%s", swap->target.text, time_name(when++).text);
    while (path_exists(swap->folder.text));
    return move(folder.text, swap->folder.text, error);
}

static enum status finish(struct swap *swap, struct error *error)
{
    struct path new = inside(swap, NEW), old = inside(swap, OLD);
    if (!path_exists(new.text))
        return keep_old(swap, error);
    enum status status = STATUS_OK;
    if (!path_exists(old.text))
        status = move_database(swap->target.text, old.text, error);
    if (status == STATUS_OK)
        status = copy_token(new.text, swap->database, error);
    if (status == STATUS_OK)
        status = move_database(new.text, swap->target.text, error);
    return status == STATUS_OK ? keep_old(swap, error) : status;
}

static struct swap swap_of(const char *database, const char *stage)
{
    struct path target = path_target(database);
    return (struct swap){database, target, path_of("%s%s", target.text, stage), -1, -1, false};
}

void swap_init(struct swap *swap, const char *database)
{
    *swap = swap_of(database, PREPARING);
    swap->database_lock = open(swap->target.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

/* As a daemon does, it makes an empty database if there is none, so as to have one to lock. */
enum status swap_begin(struct swap *swap, struct error *error)
{
    struct stat old;
    if (fstat(swap->database_lock, &old) == 0 && !path_leads_to(swap->target.text, &old)) {
        close(swap->database_lock); /* another restore has moved it since */
        swap->database_lock = -1;
    }
    enum status status = lock(swap->target.text, O_CREAT, &swap->database_lock, error);
    if (status != STATUS_OK)
        return status;
    if (fstat(swap->database_lock, &old) != 0 || !S_ISREG(old.st_mode))
        return FAIL(error, STATUS_BAD_REQUEST, "%s is not a regular file", swap->database);
    remove_folder(swap->folder.text); /* of a restore that was killed */
    if (mkdir(swap->folder.text, S_IRWXU) != 0)
        return file_failure(error, "make the folder", swap->folder.text);
    return lock(swap->folder.text, O_DIRECTORY, &swap->folder_lock, error);
}

enum status swap_commit(struct swap *swap, struct error *error)
{
    struct path certain = path_of("%s" CERTAIN, swap->target.text);
    enum status status = copy_token(swap->database, inside(swap, OLD).text, error);
    if (status == STATUS_OK)
        status = sync_folder(swap->folder.text, error);
    if (status == STATUS_OK)
        status = move(swap->folder.text, certain.text, error);
    if (status != STATUS_OK)
        return status;
    swap->folder = certain;
    swap->certain = true;
    return finish(swap, error);
}

void swap_end(struct swap *swap)
{
    if (swap->folder_lock >= 0 && !swap->certain)
        remove_folder(swap->folder.text);
    if (swap->folder_lock >= 0)
        close(swap->folder_lock);
    if (swap->database_lock >= 0)
        close(swap->database_lock);
}

enum status swap_resume(const char *database, struct error *error)
{
    struct swap swap = swap_of(database, CERTAIN);
    if (!path_exists(swap.folder.text))
        return STATUS_OK;
    swap.certain = true;
    enum status status = lock(swap.folder.text, O_DIRECTORY, &swap.folder_lock, error);
    if (status == STATUS_OK)
        status = finish(&swap, error);
    if (status == STATUS_OK)
        log_line("finished a restore that was interrupted%s%s",
                 *swap.folder.text ? ": what was there before is in " : "", swap.folder.text);
    swap_end(&swap);
    return status;
}
