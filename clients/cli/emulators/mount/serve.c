/* Mounting, the loop, and unmounting. */
#include "serve.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "changes.h"
#include "operations.h"
#include "recover.h"
#include "signals.h"
#include "writing.h"

void clear_dead_mount(const char *path)
{
    char *words[] = {"fusermount3", "-u", "-z", "--", (char *)path, NULL};
    pid_t child;
    if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0)
        waitpid(child, NULL, 0);
}

/* Only an empty folder will do: what it held would be hidden, and might be the spool. */
static bool prepare_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder && errno == ENOTCONN) {
        clear_dead_mount(path);
        folder = opendir(path);
    }
    if (!folder && errno == ENOENT && mkdir(path, ACCESSPERMS) == 0)
        return true;
    if (!folder) {
        complain("cannot mount on %s: %s", path, strerror(errno));
        return false;
    }
    const struct dirent *entry;
    while ((entry = readdir(folder)) &&
           (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0))
        ;
    bool empty = !entry;
    closedir(folder);
    if (!empty)
        complain("cannot mount on %s: it is not empty, or is mounted already", path);
    return empty;
}

static struct fuse_session *start_fuse(struct mount *mount, const char *path)
{
    struct fuse_lowlevel_ops operations = {0};
    add_folder_operations(&operations);
    add_listing_operations(&operations, mount->relay != NULL);
    add_renaming_operations(&operations);
    add_file_operations(&operations);

    char *words[] = {"hubring", "-o", "fsname=hubring,subtype=hubring", NULL};
    struct fuse_args arguments = FUSE_ARGS_INIT(HR_COUNT(words) - 1, words);
    struct fuse_session *fuse = fuse_session_new(&arguments, &operations, sizeof operations, mount);
    fuse_opt_free_args(&arguments);
    char *whole_path = realpath(path, NULL);
    bool mounted = fuse && whole_path && fuse_session_mount(fuse, whole_path) == 0;
    free(whole_path);
    if (mounted)
        return fuse;
    complain("cannot mount on %s: FUSE is not available, or refused", path);
    advise("It needs /dev/fuse and the package fuse3. 'hubring run' needs neither.");
    if (fuse)
        fuse_session_destroy(fuse);
    return NULL;
}

/* Each file that is being written takes two. */
static void allow_all_descriptors(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

/* False once the file system is unmounted. */
static bool serve_request(struct fuse_session *fuse, struct fuse_buf *buffer)
{
    int size = fuse_session_receive_buf(fuse, buffer);
    if (size > 0)
        fuse_session_process_buf(fuse, buffer);
    return !fuse_session_exited(fuse) && (size > 0 || size == -EINTR || size == -EAGAIN);
}

/* False if it ends because the relay has. */
static bool serve(struct mount *mount, struct fuse_session *fuse, int signals)
{
    struct fuse_buf buffer = {0};
    int device = fuse_session_fd(fuse);
    fcntl(device, F_SETFL, fcntl(device, F_GETFL) | O_NONBLOCK); /* a request may be withdrawn */
    bool good = true;
    for (moment deadline = NEVER; good;) {
        struct pollfd watches[] = {{device, POLLIN, 0}, {signals, POLLIN, 0}};
        bool notified = copies_poll(&mount->session, watches, HR_COUNT(watches), deadline);
        mount->requests += watches[0].revents != 0;
        if (watches[0].revents && !serve_request(fuse, &buffer))
            break;
        if (watches[0].revents)
            mount->answered_at = now();
        if (watches[1].revents && signals_take(signals, 0))
            break;
        good = !watches[1].revents || !mount->relay || mount->relay->is_running(mount->relay);
        copies_work(&mount->session, notified);
        moment import_due = nodes_tidy(mount);
        deadline = earlier(import_due, answer_pending_syncs(mount, false));
    }
    (void)answer_pending_syncs(mount, true);
    free(buffer.mem);
    return good;
}

static bool begin_serving(const struct mount *mount, const char *path)
{
    if (mount->relay)
        return mount->relay->start(mount->relay);
    say("The library is mounted on %s. Ctrl-C unmounts it.", path);
    return true;
}

static int mount_in_session(struct mount *mount, const char *path)
{
    json_auto_t *systems = ASK(mount->session.server, .path = "/systems");
    if (!systems || !prepare_folder(path))
        return EXIT_FAILED;
    mount->containers = field(systems, "containers");
    (void)recover_spool(&mount->session);

    int signals = signals_catch();
    struct fuse_session *fuse = signals < 0 ? NULL : start_fuse(mount, path);
    bool good = fuse && begin_serving(mount, path);
    fflush(stdout);
    good = good && serve(mount, fuse, signals);
    if (fuse) {
        fuse_session_unmount(fuse);
        fuse_session_destroy(fuse);
        if (mount->relay)
            mount->relay->stop(mount->relay);
        copies_finish(&mount->session, signals);
        nodes_free(mount);
    }
    if (signals >= 0)
        close(signals);
    return good ? EXIT_OK : EXIT_FAILED;
}

int mount_library(struct server *server, const char *path, bool show_folders, struct relay *relay)
{
    char *name = session_name(server, relay ? "share" : "mount");
    if (!name)
        return EXIT_FAILED;
    struct mount mount = {.show_folders = show_folders,
                          .relay = relay,
                          .top.path = "",
                          .as.path = "",
                          .last_seen = json_object(),
                          .listed = json_object()};
    allow_all_descriptors();
    int status = session_open(&mount.session, server, name, NULL) ? mount_in_session(&mount, path)
                                                                  : EXIT_FAILED;
    copies_close(&mount.session);
    session_close(&mount.session);
    json_decref(mount.last_seen);
    json_decref(mount.listed);
    free(name);
    return status;
}
