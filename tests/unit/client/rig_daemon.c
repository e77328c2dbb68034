/* The daemon as a child of the test. */
#include "rig.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 256,
    MOST_WORDS = 16,
};

struct rig_daemon {
    char folder[64];
    pid_t pid; /* 0 while it is down */
    unsigned http_port;
};

static void find_program(const char *name, char path[PATH_MAX])
{
    const char *folder = getenv("HUBRING_BUILD");
    snprintf(path, PATH_MAX, "%s/%s", folder ? folder : HUBRING_BUILD, name);
}

static pid_t launch(const char *const *words, int output)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        execv(words[0], (char *const *)words);
        _exit(EXIT_FAILURE);
    }
    close(output);
    return child;
}

static unsigned port_after(const char *line, const char *label)
{
    const char *found = strstr(line, label);
    return found ? (unsigned)strtoul(found + strlen(label), NULL, 10) : 0;
}

void rig_start(struct rig *rig)
{
    char database[TEXT_SIZE], port[TEXT_SIZE], http_port[TEXT_SIZE], line[TEXT_SIZE];
    snprintf(database, sizeof database, "%s/library.db", rig->daemon->folder);
    snprintf(port, sizeof port, "%u", rig->port);
    snprintf(http_port, sizeof http_port, "%u", rig->daemon->http_port);
    char program[PATH_MAX];
    find_program("hubringd", program);
    const char *words[] = {program, "--db", database, "--port", port, "--http-port", http_port, 0};
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    rig->daemon->pid = launch(words, ends[1]);

    FILE *output = fdopen(ends[0], "r");
    do
        assert_non_null(fgets(line, sizeof line, output));
    while (!strstr(line, "tcp="));
    fclose(output);
    rig->port = port_after(line, "tcp=127.0.0.1:");
    rig->daemon->http_port = port_after(line, "http=127.0.0.1:");
    assert_true(rig->port && rig->daemon->http_port);
}

void rig_kill(struct rig *rig)
{
    kill(rig->daemon->pid, SIGKILL);
    waitpid(rig->daemon->pid, NULL, 0);
    rig->daemon->pid = 0;
}

void rig_command(const struct rig *rig, const char *const *words)
{
    char program[PATH_MAX], url[TEXT_SIZE];
    find_program("hubring", program);
    snprintf(url, sizeof url, "http://127.0.0.1:%u", rig->daemon->http_port);
    const char *all[MOST_WORDS] = {program, "--server", url};
    for (size_t i = 3; *words; i++)
        all[i] = *words++;
    int status;
    waitpid(launch(all, open("/dev/null", O_WRONLY | O_CLOEXEC)), &status, 0);
    assert_int_equal(status, 0);
}

void rig_pause(struct rig *rig)
{
    kill(rig->daemon->pid, SIGSTOP);
    waitpid(rig->daemon->pid, NULL, WUNTRACED);
}

void rig_resume(struct rig *rig)
{
    kill(rig->daemon->pid, SIGCONT);
}

void rig_remove_library(struct rig *rig)
{
    static const char *const suffixes[] = {"", "-wal"};
    for (size_t i = 0; i < HR_COUNT(suffixes); i++) {
        char path[TEXT_SIZE];
        snprintf(path, sizeof path, "%s/library.db%s", rig->daemon->folder, suffixes[i]);
        assert_int_equal(remove(path), 0);
    }
}

void rig_create(struct rig *rig)
{
    rig->daemon = malloc(sizeof *rig->daemon);
    *rig->daemon = (struct rig_daemon){.folder = "/tmp/hubring-client-XXXXXX"};
    assert_non_null(mkdtemp(rig->daemon->folder));
    setenv("XDG_CONFIG_HOME", rig->daemon->folder, 1);
    unsetenv("HUBRING_TOKEN");
    rig_start(rig);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void rig_destroy(struct rig *rig)
{
    if (rig->daemon->pid)
        rig_kill(rig);
    assert_int_equal(nftw(rig->daemon->folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS), 0);
    free(rig->daemon);
}
