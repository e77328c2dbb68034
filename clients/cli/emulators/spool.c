#include "spool.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <linux/magic.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/vfs.h>
#include <time.h>
#include <unistd.h>

#include "input.h"
#include "output.h"
#include "print.h"

enum {
    MOST_OPEN_FOLDERS = 8,
};

/* The caller frees it. NULL for a user with no home. */
static char *state_path(const char *name)
{
    const char *base = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (base && base[0] == '/')
        return format_text("%s/hubring/%s", base, name);
    return home && home[0] == '/' ? format_text("%s/.local/state/hubring/%s", home, name) : NULL;
}

static char *make_private_folder(const char *parent_name, const char *prefix)
{
    char *parent = state_path(parent_name), *folder = NULL;
    if (!parent)
        complain("there is no place for the spool: neither HOME nor XDG_STATE_HOME is set");
    else if (make_folders(parent, S_IRWXU))
        folder = format_text("%s/%sXXXXXX", parent, prefix);
    if (folder && !mkdtemp(folder)) {
        complain("cannot make a folder in %s: %s", parent, strerror(errno));
        free(folder);
        folder = NULL;
    }
    free(parent);
    return folder;
}

/* Gives the descriptor that holds the lock, or -1. */
static int lock_folder(int parent, const char *name, int flags)
{
    int lock = openat(parent, name, O_RDONLY | O_DIRECTORY | flags);
    if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0) {
        close(lock);
        return -1;
    }
    return lock;
}

int spool_lock_for_child(const struct spool *spool)
{
    return lock_folder(spool->lock, "files", 0);
}

/* These refuse a lease for reasons of their own. */
static bool is_on_network(int file)
{
    struct statfs system;
    if (fstatfs(file, &system) != 0)
        return false;
    uint32_t type = (uint32_t)system.f_type;
    return type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC;
}

/* The kernel grants a read lease only on a file that nobody has open for writing. */
static bool has_writer(const char *path)
{
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    fcntl(file, F_SETSIG, SIGURG); /* a broken lease's SIGIO would end the program */
    bool refused = !is_on_network(file) && fcntl(file, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
    close(file);
    return refused;
}

bool spool_is_in_use(const struct spool *spool)
{
    int lock = lock_folder(spool->lock, "files", O_CLOEXEC);
    if (lock < 0)
        return errno == EWOULDBLOCK;
    close(lock);
    return has_writer(spool->file); /* a launcher need not pass the lock on */
}

/* In place, since ext4 syncs what is renamed over a file. One small write is whole or absent. */
static bool write_unsynced(const char *path, const char *text)
{
    struct stat status = {0};
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    bool written = file >= 0 && fstat(file, &status) == 0;
    char *padded = format_text("%-*s", (int)status.st_size, text);
    written =
        written && output_write(&(struct output){.descriptor = file}, hr_span_of_text(padded));
    if (!written)
        complain("cannot write %s: %s", path, strerror(errno));
    if (file >= 0)
        close(file);
    free(padded);
    return written;
}

bool spool_save_record(const struct spool *spool)
{
    char *path = format_text("%s/record.json", spool->folder);
    char *text = json_dumps(spool->record, JSON_INDENT(2));
    bool saved = text && (spool->unsynced ? write_unsynced(path, text)
                                          : write_file(path, hr_span_of_text(text),
                                                       OUTPUT_OVERWRITE | OUTPUT_PRIVATE));
    free(text);
    free(path);
    return saved;
}

void spool_set_client(struct spool *spool, const char *client)
{
    if (field_is(spool->record, "client", client))
        return;
    json_object_set_new(spool->record, "client", json_text(client));
    if (!spool->unsynced) /* which is saved when its file is complete */
        (void)spool_save_record(spool);
}

static bool set_up_folder(struct spool *spool)
{
    /* A hubring that looks for abandoned folders holds the lock for a moment, so this waits for it.
     */
    spool->lock = open(spool->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (spool->lock >= 0 && flock(spool->lock, LOCK_EX) == 0 &&
        mkdirat(spool->lock, "files", S_IRWXU) == 0 &&
        mkdirat(spool->lock, "queue", S_IRWXU) == 0 &&
        spool_write_file(spool, (struct hr_span){0}) == 0)
        return true;
    complain("cannot use the folder %s: %s", spool->folder, strerror(errno));
    return false;
}

bool spool_create(struct spool *spool, const char *file_name, json_t *record)
{
    *spool = (struct spool){make_private_folder("spool", ""), .lock = -1, .record = record};
    if (!spool->folder) {
        spool_release(spool);
        return false;
    }
    json_object_set_new(record, "file", json_text(file_name));
    spool->file = format_text("%s/files/%s", spool->folder, text_field(record, "file"));
    if (set_up_folder(spool))
        return true;
    spool_remove(spool);
    return false;
}

void spool_release(struct spool *spool)
{
    if (spool->lock >= 0)
        close(spool->lock);
    json_decref(spool->record);
    free(spool->folder);
    free(spool->file);
    *spool = (struct spool){.lock = -1};
}

static bool is_dot(const char *name)
{
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

/* A folder has no record until its file is whole, and nobody writes to it before that. */
static bool load_record(struct spool *spool)
{
    char *path = format_text("%s/record.json", spool->folder);
    json_error_t error;
    struct stat status;
    bool exists = stat(path, &status) == 0 && status.st_size > 0;
    spool->record = exists ? json_load_file(path, 0, &error) : NULL;
    if (exists && !spool->record)
        complain("cannot read %s: %s", path, error.text);
    free(path);
    if (spool->record)
        spool->file = format_text("%s/files/%s", spool->folder, text_field(spool->record, "file"));
    return spool->record != NULL;
}

void spool_visit_abandoned(void (*adopt)(struct spool *, void *), void *context)
{
    char *parent = state_path("spool");
    DIR *folders = parent ? opendir(parent) : NULL;
    for (const struct dirent *entry; folders && (entry = readdir(folders));) {
        if (is_dot(entry->d_name))
            continue;
        struct spool spool = {.folder = format_text("%s/%s", parent, entry->d_name),
                              .lock = lock_folder(dirfd(folders), entry->d_name, O_CLOEXEC)};
        if (spool.lock >= 0 && load_record(&spool))
            adopt(&spool, context);
        else
            spool_release(&spool);
    }
    if (folders)
        closedir(folders);
    free(parent);
}

static bool keep(const char *path, const char *name)
{
    char date[sizeof "2026-12-31-"];
    time_t seconds = time(NULL);
    strftime(date, sizeof date, "%F-", localtime(&seconds));
    char *folder = make_private_folder("kept", date);
    char *target = folder ? format_text("%s/%s", folder, name) : NULL;
    bool moved = target && rename(path, target) == 0;
    advise("%s is kept on this computer as %s", name, moved ? target : path);
    free(target);
    free(folder);
    return moved;
}

bool spool_keep_file(const struct spool *spool, const char *name)
{
    struct stat status;
    return lstat(spool->file, &status) != 0 || status.st_size == 0 || keep(spool->file, name);
}

/* Emulators may save states and backups beside their disks. */
static bool keep_other_files(const struct spool *spool)
{
    char *parent = format_text("%s/files", spool->folder);
    DIR *files = opendir(parent);
    bool safe = true;
    for (const struct dirent *entry; files && (entry = readdir(files));) {
        if (is_dot(entry->d_name) || strcmp(entry->d_name, base_name(spool->file)) == 0)
            continue;
        char *path = format_text("%s/%s", parent, entry->d_name);
        safe &= keep(path, entry->d_name);
        free(path);
    }
    if (files)
        closedir(files);
    free(parent);
    return safe;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

void spool_remove(struct spool *spool)
{
    if (keep_other_files(spool))
        remove_tree(spool->folder);
    spool_release(spool);
}
