/* hubring run: disks as ordinary files, for as long as one command runs. */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "changes.h"
#include "copy_file.h"
#include "placeholders.h"
#include "recover.h"
#include "signals.h"
#include "watch.h"

/* Statuses as a shell gives them. */
enum {
    EXIT_CANNOT_EXECUTE = 126,
    EXIT_NOT_FOUND = 127,
    EXIT_SIGNALLED = 128,
};

struct run {
    const struct call *call;
    struct session session;
    enum copy_mode mode;
    size_t count;       /* of disks */
    const char **paths; /* their files */
    int signals, watch;
};

/* The API's description of the container that the file is to be in. The caller owns it. */
static json_t *find_format(struct server *server, const json_t *disk, const char *format)
{
    json_auto_t *fits = ASK(server, .disk = disk, .path = "/containers");
    json_t *fit;
    foreach (fit, field(fits, "containers")) {
        if (strcasecmp(text_field(fit, "name"), format) != 0)
            continue;
        if (field_is(fit, "fit", "whole"))
            return json_incref(fit);
        complain("%s cannot be given as %s: %s", text_field(disk, "name"), format,
                 text_field(fit, "message"));
        return NULL;
    }
    if (!fits)
        return NULL;
    complain("there is no format '%s'; these hold %s:", format, text_field(disk, "name"));
    foreach (fit, field(fits, "containers"))
        if (field_is(fit, "fit", "whole"))
            advise("  %-5s %s", text_field(fit, "name"), text_field(fit, "description"));
    return NULL;
}

static const char *take_disk(struct run *run, const char *name)
{
    struct server *server = run->session.server;
    const char *wanted = call_value(run->call, "format");
    json_auto_t *disk = server_find_disk(server, name);
    json_auto_t *format = disk && wanted ? find_format(server, disk, wanted) : NULL;
    if (!disk || (wanted && !format))
        return NULL;
    struct copy_source source = {disk, format ? text_field(format, "name") : NULL,
                                 text_field(format ? format : disk, "extension"),
                                 .mode = run->mode};
    struct copy *copy;
    if (copy_open(&run->session, &source, &copy) == EACCES)
        advise("--read-only and --scratch do not take the disk for writing.");
    if (!copy)
        return NULL;
    bool protected = run->mode == COPY_WRITE && disk_is_write_protected(disk);
    if (protected)
        advise("%s is write-protected, so its file is read-only.", copy_name(copy));
    if (protected || run->mode == COPY_READ)
        chmod(copy->spool.file, S_IRUSR);
    return copy->spool.file;
}

/* Gives 0 or an errno. The command inherits a lock on each spool. */
static int spawn(const struct run *run, char **words, pid_t *child)
{
    sigset_t none, ours;
    sigemptyset(&none);
    sigemptyset(&ours);
    sigaddset(&ours, SIGXFSZ); /* which writing a file has set to be ignored */
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &ours);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    int *locks = allocate(run->count, sizeof *locks);
    size_t count = 0;
    for (const struct copy *copy = run->session.copies; copy; copy = copy->next)
        locks[count++] = spool_lock_for_child(&copy->spool);
    int error = posix_spawnp(child, words[0], NULL, &attributes, words, environ);
    while (count > 0)
        close(locks[--count]);
    free(locks);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static int wait_for_child(struct run *run, pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        struct pollfd watches[] = {{run->signals, POLLIN, 0}, {run->watch, POLLIN, 0}};
        bool notified = copies_poll(&run->session, watches, HR_COUNT(watches), NEVER);
        (void)signals_take(run->signals, child);
        if (watches[1].revents)
            watch_take(run->watch, &run->session);
        copies_work(&run->session, notified);
    }
    return WIFSIGNALED(status) ? EXIT_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

/* Root may write to a read-only file, and so may an emulator that replaces it. */
static void warn_of_ignored_writes(const struct run *run)
{
    for (const struct copy *copy = run->session.copies; copy; copy = copy->next)
        if (spool_differs(&copy->spool, copy->sent))
            complain("%s was written in spite of --read-only; that is not stored", copy_name(copy));
}

static int execute(struct run *run, char **words)
{
    pid_t child;
    int error = spawn(run, words, &child);
    if (error) {
        complain("cannot run %s: %s", words[0], strerror(error));
        return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_EXECUTE;
    }
    int status = wait_for_child(run, child);
    if (run->mode == COPY_READ)
        warn_of_ignored_writes(run);
    watch_take(run->watch, &run->session);
    for (struct copy *copy = run->session.copies; copy; copy = copy->next) {
        if (copy->state != COPY_REJECTED)
            copy_note_write(copy);
        copy_note_close(copy);
    }
    copies_finish(&run->session, run->signals);
    return status;
}

static int run_in_session(struct run *run)
{
    const struct call *call = run->call;
    (void)recover_spool(&run->session);
    for (size_t i = 0; i < run->count; i++)
        if (!(run->paths[i] = take_disk(run, call->operands[i])))
            return EXIT_FAILED;

    char **words = fill_placeholders(call, call->operands + run->count, run->paths, run->count);
    run->signals = signals_catch();
    run->watch = watch_copies(&run->session);
    int status = run->signals < 0 || run->watch < 0 ? EXIT_FAILED : execute(run, words);
    close(run->watch);
    close(run->signals);
    words_free(words);
    return status;
}

static bool is_well_used(const struct call *call)
{
    size_t count = call->before_dashes;
    if (count == 0 || count == call->count) {
        call_misused(call, "the disks go before --, and the command after it");
        return false;
    }
    const char *const *names = (const char *const *)call->operands;
    char **trial = fill_placeholders(call, call->operands + count, names, count);
    bool fits = trial != NULL;
    words_free(trial);
    return fits;
}

static int run_run(struct call *call)
{
    if (!is_well_used(call))
        return EXIT_USAGE;
    struct run run = {call, .mode = COPY_WRITE, .count = call->before_dashes};
    if (call_has(call, "read-only"))
        run.mode = COPY_READ;
    if (call_has(call, "scratch"))
        run.mode = COPY_SCRATCH;

    int status = EXIT_FAILED;
    char *name = session_name(call->server, base_name(call->operands[run.count]));
    if (!name)
        return EXIT_FAILED;
    run.paths = allocate(run.count, sizeof *run.paths);
    if (session_open(&run.session, call->server, name, NULL))
        status = run_in_session(&run);
    copies_close(&run.session);
    session_close(&run.session);
    free(run.paths);
    free(name);
    return status;
}

const struct verb verb_run = {
    .name = "run",
    .operands = "DISK... -- COMMAND...",
    .summary = "Run an emulator with disks as ordinary files",
    .description =
        "Takes each disk for writing, and runs the command with an image file in place of each {}. "
        "With several disks, {1}, {2} and so on say which is meant, or each {} is the next. A "
        "change becomes a revision when the file is closed, or has been quiet for 300 ms. The "
        "status is the command's.\n"
        "Changes wait in the spool while the server is away. If the disk is rolled back or changed "
        "elsewhere meanwhile, what the emulator writes after that becomes a new disk.",
    .examples = "hubring run work --format mfi -- mame laser310 -mem floppy -flop1 {}\n"
                "hubring run gdos data -- sdltrs -disk0 {} -disk1 {}",
    .options = OPTIONS(
        {.name = "format", .value = "FORMAT", .help = "give the files in this container"},
        {.name = "read-only",
         .help = "give read-only files, which follow changes made elsewhere",
         .not_with = "scratch"},
        {.name = "scratch", .help = "let the command write, and forget its changes at the end"}),
    .run = run_run,
};
