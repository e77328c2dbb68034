/*
 * The server is the child of a supervisor, which waits for the command's end of a pipe to close.
 * So the server and its folder go even if the command is killed. It listens on loopback, and takes
 * only the token in that folder, which other users cannot read.
 */
#include "private_server.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon.h"
#include "input.h"
#include "print.h"

#define DATABASE "library.db"

enum {
    OPEN_FOLDERS = 4
};

static void serve(const char *database)
{
    const char *const words[] = {DAEMON,        "--db", database,          "--port", "off",
                                 "--http-port", "0",    "--require-token", NULL};
    daemon_exec(words);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(const char *folder)
{
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/* It has a session of its own, so that a terminal's signals reach only the command. */
static void supervise(const char *folder, int stop_pipe, int output)
{
    setsid();
    dup2(stop_pipe, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    closefrom(STDERR_FILENO + 1);
    pid_t daemon = fork();
    if (daemon == 0)
        serve(format_text("%s/" DATABASE, folder));
    closefrom(STDOUT_FILENO);

    char byte;
    while (read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR)
        continue;
    if (daemon > 0 && kill(daemon, SIGKILL) == 0) /* its library is not worth a sync */
        waitpid(daemon, NULL, 0);
    remove_folder(folder);
    _exit(EXIT_OK);
}

/* If the server stops, its last line says why. */
static bool await_address(FILE *output, struct settings *settings)
{
    static const char key[] = " web=";
    struct phrase line, last = {"it gave no reason"};
    while (fgets(line.text, sizeof line.text, output)) {
        char *address = strstr(line.text, key);
        if (address && strstr(line.text, " ready: ")) {
            settings_offer(settings, SETTING_SERVER, address + strlen(key));
            return true;
        }
        last = line;
    }
    complain("--image runs " DAEMON " for a moment, and that did not start: %s", trim(last.text));
    return false;
}

static bool take_token(const char *folder, struct settings *settings)
{
    char *path = format_text("%s/" DATABASE ".admin-token", folder);
    char *token = read_text(path);
    bool found = token != NULL;
    settings_offer(settings, SETTING_TOKEN, token);
    free(token);
    free(path);
    return found;
}

/* Gives what the server prints, or NULL with errno set. */
static FILE *launch(struct private_server *server, const char *folder)
{
    int stop_pipe[2], output[2];
    if (pipe2(stop_pipe, O_CLOEXEC) != 0 || pipe2(output, O_CLOEXEC) != 0)
        return NULL;
    pid_t supervisor = fork();
    if (supervisor < 0)
        return NULL;
    if (supervisor == 0)
        supervise(folder, stop_pipe[0], output[1]);
    *server = (struct private_server){supervisor, stop_pipe[1]};
    close(stop_pipe[0]);
    close(output[1]);
    return fdopen(output[0], "r");
}

bool private_server_start(struct private_server *server, struct settings *settings)
{
    *server = (struct private_server){0};
    const char *parent = getenv("TMPDIR");
    char *folder = format_text("%s/hubring-image-XXXXXX", parent && *parent ? parent : "/tmp");
    bool made = mkdtemp(folder) != NULL;
    FILE *output = made ? launch(server, folder) : NULL;
    if (!output)
        complain("--image cannot start its server in %s: %s", folder, strerror(errno));
    if (made && !server->supervisor)
        remove_folder(folder);
    bool ready = output && await_address(output, settings) && take_token(folder, settings);
    if (output)
        fclose(output);
    free(folder);
    return ready;
}

void private_server_stop(struct private_server *server)
{
    if (!server->supervisor)
        return;
    close(server->stop_pipe);
    waitpid(server->supervisor, NULL, 0);
}
