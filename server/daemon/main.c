/* hubringd, the server. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "admin.h"
#include "demo.h"
#include "files.h"
#include "heap.h"
#include "local_server.h"
#include "restore.h"
#include "rotation.h"
#include "serve.h"
#include "swap.h"
#include "text.h"
#include "verify_file.h"

enum {
    EXIT_USAGE = 2,
    WIRE_POOL_THREADS = 2,
    /* Room for every connection that is allowed. libwebsockets sizes its tables by this. */
    DESCRIPTORS = 8192,
    /* Start-up takes about 40, and libuv and libwebsockets abort or hang if they find none. */
    MIN_DESCRIPTORS = 64,
};

static void prepare_process(void)
{
    umask(S_IRWXG | S_IRWXO);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);       /* a file at its size limit is a full disk like any other */
    setlocale(LC_CTYPE, "C.UTF-8"); /* libarchive gives names in the locale's encoding */

    char threads[sizeof "100"];
    text_format(threads, sizeof threads, "%d", API_POOL_THREADS + WIRE_POOL_THREADS);
    setenv("UV_THREADPOOL_SIZE", threads, true);
    heap_configure();
}

static enum status claim_descriptors(struct error *error)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return STATUS_OK;
    if (limit.rlim_max < MIN_DESCRIPTORS)
        return FAIL(error, STATUS_IO_ERROR,
                    "the limit on open files (ulimit -n) is %u, and the server needs at least %d",
                    (unsigned)limit.rlim_max, MIN_DESCRIPTORS);
    limit.rlim_cur = limit.rlim_max < DESCRIPTORS ? limit.rlim_max : DESCRIPTORS;
    setrlimit(RLIMIT_NOFILE, &limit);
    return STATUS_OK;
}

static enum status use_library(struct library *library, const struct options *options,
                               struct error *error)
{
    if (options->task == TASK_RESET_ADMIN_TOKEN)
        return admin_reset_token(library, options->database, error);
    if (options->demo && library_is_new(library))
        demo_fill(library);
    enum status status = STATUS_OK;
    if (options->http.require_token)
        status = admin_ensure_token(library, options->database, error);
    if (status != STATUS_OK)
        return status;
    struct local_server *backups = local_server_start(library, options->database);
    status = serve(library, options, error);
    local_server_stop(backups);
    return status;
}

static enum status open_and_use_library(const struct options *options, struct error *error)
{
    struct library_options wanted = {.path = options->database,
                                     .episode_gap = options->episode_gap,
                                     .has_members = options->http.require_token};
    struct library *library;
    enum status status = claim_descriptors(error);
    if (status == STATUS_OK)
        status = make_folders(options->database, error);
    if (status == STATUS_OK)
        status = swap_resume(options->database, error);
    if (status == STATUS_OK)
        status = library_open(&wanted, &library, error);
    if (status != STATUS_OK)
        return status;
    status = use_library(library, options, error);
    library_close(library);
    return status;
}

static enum status run(const struct options *options, struct error *error)
{
    prepare_process();
    switch (options->task) {
    case TASK_HELP:
        options_print_help();
        return STATUS_OK;
    case TASK_VERSION:
        puts("hubringd " HUBRING_VERSION);
        return STATUS_OK;
    case TASK_VERIFY:
        return verify_file(options, error);
    case TASK_RESTORE:
        return restore(options, error);
    case TASK_BACK_UP:
        return rotate_backups(options, error);
    default:
        return open_and_use_library(options, error);
    }
}

int main(int argc, char **argv)
{
    struct options options;
    struct error error;
    int result = EXIT_SUCCESS;
    if (options_parse(&options, argc, argv, &error) != STATUS_OK) {
        fprintf(stderr, "hubringd: %s\nTry `hubringd --help`.\n", error.message);
        result = EXIT_USAGE;
    } else if (run(&options, &error) != STATUS_OK) {
        fprintf(stderr, "hubringd: %s\n", error.message);
        result = EXIT_FAILURE;
    }
    options_free(&options);
    return result;
}
