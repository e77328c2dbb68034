/* The command line of hubringd. */
#ifndef HUBRING_OPTIONS_H
#define HUBRING_OPTIONS_H

#include <limits.h>

#include "api.h"

enum task {
    TASK_SERVE,
    TASK_RESET_ADMIN_TOKEN,
    TASK_BACK_UP,
    TASK_VERIFY,
    TASK_RESTORE,
    TASK_HELP,
    TASK_VERSION,
};

struct options {
    enum task task;
    char database[PATH_MAX];
    const char *backup;  /* the file to verify or restore, or the folder to back up to */
    const char *sha256;  /* that the file must have, or NULL */
    unsigned keep;       /* backups in the folder */
    unsigned task_count; /* how many flags have named a task */
    int64_t episode_gap; /* in milliseconds */
    bool demo;
    bool announce;
    bool tcp;
    unsigned tcp_port;
    struct api_options http;
    char address[INET6_ADDRSTRLEN];
    char **origins;
};

/* Whether or not it succeeds, call options_free. */
enum status options_parse(struct options *options, int argc, char **argv, struct error *error);
void options_free(struct options *options);
void options_print_help(void);

#endif
