/* hubring run: disks as ordinary files, for as long as one command runs. */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "placeholders.h"
#include "recover.h"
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
    enum hubring_mode mode;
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

static struct copy *open_copy(struct run *run, const json_t *disk, const json_t *format)
{
    char *file_name =
        plain_file_name(text_field(disk, "name"), text_field(format ? format : disk, "extension"));
    struct copy_source source = {disk, format ? text_field(format, "name") : NULL, file_name,
                                 .mode = run->mode};
    struct copy *copy = NULL;
    int status = copy_open(&run->session, &source, &copy);
    if (status && status != HUBRING_IO_ERROR)
        complain("%s", hubring_message(run->session.client));
    if (status == HUBRING_BUSY || status == HUBRING_DENIED)
        advise("--read-only and --scratch do not take the disk for writing.");
    free(file_name);
    return copy;
}

static const char *take_disk(struct run *run, const char *name)
{
    const char *wanted = call_value(run->call, "format");
    json_auto_t *disk = server_find_disk(run->call->server, name);
    json_auto_t *format = disk && wanted ? find_format(run->call->server, disk, wanted) : NULL;
    const struct copy *copy = disk && (format || !wanted) ? open_copy(run, disk, format) : NULL;
    if (!copy)
        return NULL;
    bool guarded = run->mode == HUBRING_WRITE && flag_field(disk, "protected");
    if (guarded)
        advise("%s is write-protected, so its file is read-only.", copy_name(copy));
    if (guarded || run->mode == HUBRING_READ)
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
        locks[count++] = spool_lend(&copy->spool);
    int error = posix_spawnp(child, words[0], NULL, &attributes, words, environ);
    while (count > 0)
        close(locks[--count]);
    free(locks);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* The terminal sends its Ctrl-C to the command by itself. */
static void pass_on_signals(int signals, pid_t child)
{
    struct signalfd_siginfo signal;
    while (read(signals, &signal, sizeof signal) == sizeof signal)
        if (signal.ssi_signo == SIGHUP ||
            (signal.ssi_signo != SIGCHLD && signal.ssi_code != SI_KERNEL))
            kill(child, (int)signal.ssi_signo);
}

static int attend(struct run *run, pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        struct pollfd watches[3] = {{.fd = run->signals, .events = POLLIN},
                                    {.fd = run->watch, .events = POLLIN}};
        session_wait(&run->session, watches, 2, NEVER);
        pass_on_signals(run->signals, child);
        if (watches[1].revents)
            watch_take(run->watch, &run->session);
        session_work(&run->session);
    }
    return WIFSIGNALED(status) ? EXIT_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

/* Root may write to a read-only file, and so may an emulator that replaces it. */
static void warn_of_vain_writes(const struct run *run)
{
    for (const struct copy *copy = run->session.copies; copy; copy = copy->next)
        if (file_differs(&copy->spool, copy->sent))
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
    int status = attend(run, child);
    if (run->mode == HUBRING_READ)
        warn_of_vain_writes(run);
    watch_take(run->watch, &run->session);
    for (struct copy *copy = run->session.copies; copy; copy = copy->next) {
        if (copy->state != COPY_REJECTED)
            copy_note_write(copy);
        copy_note_close(copy);
    }
    session_finish(&run->session, run->signals);
    return status;
}

static int run_in_session(struct run *run)
{
    const struct call *call = run->call;
    (void)recover_spool(call->server);
    for (size_t i = 0; i < run->count; i++)
        if (!(run->paths[i] = take_disk(run, call->operands[i])))
            return EXIT_FAILED;

    char **words = fill_placeholders(call, call->operands + run->count, run->paths, run->count);
    run->signals = catch_signals();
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
    return fits && call_at_most_one(call, "read-only", "scratch");
}

static int run_run(struct call *call)
{
    if (!is_well_used(call))
        return EXIT_USAGE;
    struct run run = {call, .mode = HUBRING_WRITE, .count = call->before_dashes};
    if (call_has(call, "read-only"))
        run.mode = HUBRING_READ;
    if (call_has(call, "scratch"))
        run.mode = HUBRING_SCRATCH;

    int status = EXIT_FAILED;
    char *name = session_name(call->server, base_name(call->operands[run.count]));
    run.paths = allocate(run.count, sizeof *run.paths);
    if (name && session_open(&run.session, call->server, name, 0)) {
        status = run_in_session(&run);
        session_close(&run.session);
    }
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
        {.name = "read-only", .help = "give read-only files, which follow changes made elsewhere"},
        {.name = "scratch", .help = "let the command write, and forget its changes at the end"}),
    .run = run_run,
};
