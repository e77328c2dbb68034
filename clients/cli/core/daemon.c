#include "daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "input.h"
#include "print.h"

void daemon_exec(const char *const *words)
{
    char own[PATH_MAX] = "";
    if (readlink("/proc/self/exe", own, sizeof own - 1) > 0)
        execv(path_beside(own, DAEMON), (char *const *)words);
    execvp(DAEMON, (char *const *)words);
    fprintf(stderr, "cannot run " DAEMON ": %s\n", strerror(errno));
    _exit(EXIT_FAILED);
}

/* Adds both of its streams to `output`, and gives its status as waitpid does; or -1. */
static int run(const char *const *words, struct hr_writer *output)
{
    int ends[2], status = -1;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return status;
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        daemon_exec(words);
    }
    close(ends[1]);
    uint8_t piece[BUFSIZ];
    for (ssize_t size; (size = read(ends[0], piece, sizeof piece)) > 0;)
        hr_put_span(output, hr_span_of(piece, (size_t)size));
    close(ends[0]);
    if (child > 0)
        waitpid(child, &status, 0);
    return status;
}

json_t *daemon_ask(const char *const *words, int *status)
{
    static const char prefix[] = DAEMON ": ";
    struct hr_writer output = growing_writer();
    int ending = run(words, &output);
    hr_put_u8(&output, 0);
    const char *text = (const char *)output.data;

    json_t *json = WIFEXITED(ending) ? json_loads(text, JSON_DISABLE_EOF_CHECK, NULL) : NULL;
    *status = WIFEXITED(ending) ? WEXITSTATUS(ending) : EXIT_FAILED;
    if (strncmp(text, prefix, strlen(prefix)) == 0)
        text += strlen(prefix);
    if (!WIFEXITED(ending) || !*text)
        *status = complain(DAEMON " ended without an answer");
    else if (!json)
        complain("%.*s", (int)strcspn(text, "\n"), text);
    if (!json && *status != EXIT_USAGE)
        *status = EXIT_FAILED;
    free(output.data);
    return json;
}
