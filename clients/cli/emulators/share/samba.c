#include "samba.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clock.h"
#include "input.h"

enum {
    START_MS = 60000,
    STOP_MS = 3000,
    LOOK_MS = 10,
    LOG_TAIL_SIZE = 1000,
};

/* Empty if there is none. A user's PATH has no sbin, so that is tried beside each bin. */
static struct phrase find_program(const char *name)
{
    const char *variable = getenv("PATH");
    char *folders = copy_text(variable ? variable : "/usr/bin"), *rest = folders;
    struct phrase path = {""};
    for (const char *folder; !*path.text && (folder = strsep(&rest, ":"));) {
        path = phrase_of("%s/%s", folder, name);
        if (access(path.text, X_OK) != 0 && strcmp(base_name(folder), "bin") == 0)
            path = phrase_of("%s/../sbin/%s", folder, name);
        if (folder[0] != '/' || access(path.text, X_OK) != 0)
            *path.text = '\0';
    }
    free(folders);
    return path;
}

bool samba_is_installed(void)
{
    if (*find_program("smbd").text)
        return true;
    complain("share needs Samba, and its smbd is not installed");
    advise("On Debian: sudo apt install samba && sudo systemctl disable --now smbd nmbd");
    return false;
}

/* In a process group of its own, writing to the log. Gives the process and its `input`, or 0. */
static pid_t spawn(const struct run_folder *folder, char *const words[], int *input)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        complain("cannot make a pipe: %s", strerror(errno));
        return 0;
    }
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, run_path(folder, RUN_LOG).text,
                                     O_WRONLY | O_CREAT | O_APPEND, S_IRUSR | S_IWUSR);
    posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

    pid_t child;
    int error =
        posix_spawn(&child, find_program(words[0]).text, &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(ends[0]);
    *input = ends[1];
    if (!error)
        return child;
    close(ends[1]);
    complain("cannot run Samba's %s: %s", words[0], strerror(error));
    return 0;
}

/* Shows the end of the log, which is about to be removed. Gives false. */
static bool explain(const struct run_folder *folder, const char *failure)
{
    complain("%s", failure);
    FILE *log = fopen(run_path(folder, RUN_LOG).text, "re");
    if (!log)
        return false;
    struct phrase line;
    bool partial = fseek(log, -LOG_TAIL_SIZE, SEEK_END) == 0;
    for (; fgets(line.text, sizeof line.text, log); partial = false)
        if (!partial && line.text[0] != '[') /* which is only a time and a place in its source */
            advise("Samba: %s", trim(line.text));
    (void)fclose(log);
    return false;
}

bool samba_set_password(const struct run_folder *folder, const char *account, const char *password)
{
    struct phrase config = run_path(folder, RUN_CONFIG);
    char *words[] = {"pdbedit", "--configfile",  config.text, "--create", "--password-from-stdin",
                     "--user",  (char *)account, NULL};
    int input, status;
    pid_t child = spawn(folder, words, &input);
    if (!child)
        return false;
    dprintf(input, "%s\n%s\n", password, password);
    close(input);
    return (waitpid(child, &status, 0) == child && status == 0) ||
           explain(folder, "Samba's pdbedit could not set the password");
}

/* It stays unreaped, so that the number of its group is not used again. */
bool samba_is_running(const struct samba *samba)
{
    siginfo_t ended = {0};
    (void)waitid(P_PID, (id_t)samba->group, &ended, WEXITED | WNOHANG | WNOWAIT);
    return !ended.si_pid || explain(samba->folder, "Samba's smbd has ended");
}

bool samba_start(struct samba *samba, const struct run_folder *folder,
                 const struct endpoint *endpoint)
{
    struct phrase config = run_path(folder, RUN_CONFIG), logs = folder->path;
    char *words[] = {"smbd",
                     "--foreground",
                     "--no-process-group",
                     "--configfile",
                     config.text,
                     "--log-basename",
                     logs.text,
                     NULL};
    samba->folder = folder;
    if (!(samba->group = spawn(folder, words, &samba->input)))
        return false;
    for (moment end = now() + START_MS; samba_is_running(samba); poll(NULL, 0, LOOK_MS)) {
        if (endpoint_answers(endpoint))
            return true;
        if (now() > end)
            return explain(folder, "Samba's smbd has not begun to listen");
    }
    return false;
}

/* When a client asks for the list of shares, smbd starts a daemon, which locks a file as it runs.
 */
static pid_t find_rpc_daemon(const struct run_folder *folder)
{
    struct flock lock = {.l_type = F_WRLCK};
    int file = openat(folder->lock, "samba-dcerpcd.pid", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    bool runs = fcntl(file, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK && lock.l_pid > 0;
    close(file);
    return runs ? lock.l_pid : 0;
}

static void end_group(pid_t group)
{
    kill(-group, SIGTERM);
    moment end = now() + STOP_MS;
    for (pid_t ended; (ended = waitpid(-group, NULL, WNOHANG)) >= 0;) {
        if (ended)
            continue;
        if (now() > end)
            kill(-group, SIGKILL);
        poll(NULL, 0, LOOK_MS);
    }
}

void samba_stop(struct samba *samba)
{
    if (!samba->group)
        return;
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* so that smbd's children can be waited for */
    pid_t daemon = find_rpc_daemon(samba->folder);
    if (daemon)
        kill(daemon, SIGTERM);
    end_group(samba->group);
    close(samba->input);
    samba->group = 0;
}
