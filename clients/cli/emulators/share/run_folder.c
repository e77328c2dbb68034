#include "run_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mount/serve.h"
#include "spool.h"

#define PREFIX "hubring-share-"
#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/_.-"

enum {
    LONGEST_PARENT = 48
};

static const char *parent_folder(void)
{
    const char *path = getenv("XDG_RUNTIME_DIR");
    bool fit = path && path[0] == '/' && !path[strspn(path, PLAIN)] &&
               strlen(path) <= LONGEST_PARENT && access(path, W_OK) == 0;
    return fit ? path : "/tmp";
}

struct phrase run_path(const struct run_folder *folder, const char *name)
{
    return phrase_of("%s/%s", folder->path.text, name);
}

static bool lock(struct run_folder *folder, int flags)
{
    struct stat status;
    folder->lock = open(folder->path.text, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder->lock < 0)
        return false;
    if (fstat(folder->lock, &status) == 0 && status.st_uid == geteuid() &&
        flock(folder->lock, LOCK_EX | flags) == 0)
        return true;
    close(folder->lock);
    return false;
}

void run_folder_remove(struct run_folder *folder)
{
    struct phrase mount = run_path(folder, RUN_MOUNT);
    if (rmdir(mount.text) != 0 && errno != ENOENT)
        clear_dead_mount(mount.text);
    if (rmdir(mount.text) == 0 || errno == ENOENT) /* nothing must reach into a mount */
        remove_tree(folder->path.text);
    close(folder->lock);
}

/* One with no configuration yet may belong to a share that is just about to lock it. */
static void remove_abandoned(const char *parent)
{
    glob_t found;
    if (glob(phrase_of("%s/" PREFIX "??????", parent).text, GLOB_NOSORT, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct run_folder folder = {.path = phrase_of("%s", found.gl_pathv[i])};
        if (access(run_path(&folder, RUN_CONFIG).text, F_OK) == 0 && lock(&folder, LOCK_NB))
            run_folder_remove(&folder);
    }
    globfree(&found);
}

bool run_folder_create(struct run_folder *folder)
{
    const char *parent = parent_folder();
    remove_abandoned(parent);
    folder->path = phrase_of("%s/" PREFIX "XXXXXX", parent);
    if (mkdtemp(folder->path.text) && lock(folder, 0) &&
        mkdirat(folder->lock, RUN_MACHINES, S_IRWXU) == 0)
        return true;
    complain("cannot make a folder in %s: %s", parent, strerror(errno));
    return false;
}
