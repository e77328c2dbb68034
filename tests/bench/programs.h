/* The command and other programs, as child processes. They die with the benchmark. */
#ifndef HUBRING_PROGRAMS_H
#define HUBRING_PROGRAMS_H

#include <stdio.h>

#include "servers.h"

enum {
    LINE_SIZE = 4096
};

#define WORDS(...) ((char *[]){__VA_ARGS__, NULL})

struct program {
    pid_t process;
    FILE *output;
    double started;

    /* Once it has ended */
    int status; /* -1 after a signal */
    double seconds;
    double memory; /* its peak, in MB */
    unsigned lines;
    char last_line[LINE_SIZE];
};

/* From now on the command uses this server, and keeps its own files in the current folder. */
void command_use(const struct server *server);
/* It reads `input`, and its standard error goes to programs.log. */
struct program program_start(char *const words[], int input);
/* Reads the rest of its output, counting the lines that hold `counted`, and waits for its end. */
void program_finish(struct program *program, const char *counted);
/* Both at once. It must end with `status`. */
struct program program_run(char *const words[], int status, const char *counted);
/* Ends it with SIGTERM. */
void program_stop(struct program *program);

#endif
