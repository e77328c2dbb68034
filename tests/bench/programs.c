#include "programs.h"

#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

void command_use(const struct server *server)
{
    char url[64], *here = getcwd(NULL, 0);
    snprintf(url, sizeof url, "http%s://127.0.0.1:%u", server->tls ? "s" : "", server->http_port);
    setenv("HUBRING_CA", server->tls ? CERTIFICATE : "", 1);
    setenv("HUBRING_URL", url, 1);
    setenv("XDG_STATE_HOME", here, 1);
    setenv("XDG_CONFIG_HOME", here, 1);
    free(here);
}

struct program program_start(char *const words[], int input)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        die("cannot make a pipe");
    malloc_trim(0); /* a child's peak memory starts at the size of its parent's heap */
    struct program program = {.started = now(), .process = fork_server()};
    if (program.process == 0) {
        setpgid(0, 0);
        dup2(input, STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        dup2(open("programs.log", O_WRONLY | O_CREAT | O_APPEND, 0600), STDERR_FILENO);
        execvp(words[0], words);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    program.output = fdopen(ends[0], "r");
    return program;
}

static void await_end(struct program *program)
{
    int status;
    struct rusage usage;
    if (wait4(program->process, &status, 0, &usage) != program->process)
        die("cannot wait for a program");
    program->seconds = now() - program->started;
    program->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    program->memory = (double)usage.ru_maxrss * 1024 / 1e6;
    fclose(program->output);
}

void program_finish(struct program *program, const char *counted)
{
    while (fgets(program->last_line, sizeof program->last_line, program->output))
        program->lines += strstr(program->last_line, counted) != NULL;
    await_end(program);
}

struct program program_run(char *const words[], int status, const char *counted)
{
    struct program program = program_start(words, STDIN_FILENO);
    program_finish(&program, counted);
    if (program.status != status)
        die("%s %s ended with status %d: %s", words[0], words[1], program.status,
            program.last_line);
    return program;
}

void program_stop(struct program *program)
{
    kill(program->process, SIGTERM);
    await_end(program);
}
