#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input.h"
#include "print.h"

enum {
    LONGEST_NAME = 240, /* which leaves room for " (2)" */
    /* All at once, a backup would hold up the syncs of a server on the same volume. */
    FLUSH_SIZE = 1024 * 1024,
};

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
static const char *_Atomic open_temporary; /* for the signal handler */

static void remove_temporary_and_die(int number)
{
    const char *temporary = open_temporary;
    if (temporary)
        unlink(temporary);
    raise(number);
}

/* A signal that is ignored, or has a verb's own handler, is left so. */
static void guard_temporary(const char *temporary)
{
    open_temporary = temporary;
    struct sigaction old,
        new = {.sa_handler = remove_temporary_and_die, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < HR_COUNT(fatal_signals); i++)
        if (sigaction(fatal_signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i], &new, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

static mode_t usual_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

static int open_beside(struct output *output, mode_t mode)
{
    char *temporary = path_beside(output->path, ".hubring-XXXXXX");
    if ((output->descriptor = mkostemp(temporary, O_CLOEXEC)) < 0) {
        free(temporary);
        return errno;
    }
    guard_temporary(output->temporary = temporary);
    if (!(output->flags & OUTPUT_PRIVATE))
        fchmod(output->descriptor, mode); /* not every file system has modes */
    return 0;
}

static int open_path(struct output *output)
{
    struct stat status;
    if (is_standard_stream(output->path))
        return (output->descriptor = dup(STDOUT_FILENO)) < 0 ? errno : 0;
    if (stat(output->path, &status) != 0)
        return errno == ENOENT ? open_beside(output, usual_mode()) : errno;
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    if (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode))
        return (output->descriptor = open(output->path, O_WRONLY | O_CLOEXEC)) < 0 ? errno : 0;
    if (!S_ISREG(status.st_mode))
        return ENOTSUP;
    if (status.st_size == 0) /* as from mktemp */
        output->flags |= OUTPUT_OVERWRITE;
    if (!(output->flags & OUTPUT_OVERWRITE))
        return EEXIST;
    if (access(output->path, W_OK) != 0) /* renaming would pass over a read-only mode */
        return errno;

    char *target = realpath(output->path, NULL); /* so that a symbolic link stays one */
    if (!target)
        return errno;
    free(output->path);
    output->path = target;
    return open_beside(output, status.st_mode & ACCESSPERMS);
}

void output_abandon(struct output *output)
{
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary)
        unlink(output->temporary);
    open_temporary = NULL;
    free(output->temporary);
    free(output->path);
    *output = (struct output){.descriptor = -1, .size = output->size};
}

static bool fail(struct output *output, int error)
{
    if (error == EEXIST)
        complain("%s exists; --overwrite replaces it", output->path);
    else
        complain("cannot write %s: %s",
                 is_standard_stream(output->path) ? "to standard output" : output->path,
                 strerror(error));
    output_abandon(output);
    return false;
}

bool output_open(struct output *output, const char *path, unsigned flags)
{
    *output = (struct output){.path = copy_text(path), .descriptor = -1, .flags = flags};
    int error = open_path(output);
    if (error)
        return fail(output, error);
    if (!isatty(output->descriptor))
        return true;
    complain("these bytes would upset a terminal; name a file, or use a pipe");
    output_abandon(output);
    return false;
}

bool output_write(struct output *output, struct hr_span bytes)
{
    for (size_t done = 0; done < bytes.size && !output->error;) {
        ssize_t size = write(output->descriptor, bytes.data + done, bytes.size - done);
        if (size >= 0)
            done += (size_t)size;
        else if (errno != EINTR)
            output->error = errno;
    }
    long long flushed = output->size / FLUSH_SIZE;
    output->size += (long long)bytes.size;
    if (!output->error && output->temporary && output->size / FLUSH_SIZE > flushed &&
        fdatasync(output->descriptor) != 0)
        output->error = errno;
    return !output->error;
}

static int give_name(const struct output *output)
{
    if (!(output->flags & OUTPUT_OVERWRITE)) {
        if (renameat2(AT_FDCWD, output->temporary, AT_FDCWD, output->path, RENAME_NOREPLACE) == 0)
            return 0;
        /* Not every file system can do that. */
        if (errno == EEXIST || lstat(output->path, &(struct stat){0}) == 0)
            return EEXIST;
    }
    return rename(output->temporary, output->path) == 0 ? 0 : errno;
}

void sync_folder_of(const char *path)
{
    char *folder = path_beside(path, ".");
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

bool output_finish(struct output *output)
{
    int error = output->error;
    if (!error && output->temporary)
        error = fsync(output->descriptor) == 0 ? give_name(output) : errno;
    if (error)
        return fail(output, error);
    if (output->temporary && !(output->flags & OUTPUT_ONE_OF_MANY))
        sync_folder_of(output->path);
    open_temporary = NULL;
    free(output->temporary);
    output->temporary = NULL;
    output_abandon(output);
    return true;
}

bool write_file(const char *path, struct hr_span bytes, unsigned flags)
{
    struct output output;
    if (!output_open(&output, path, flags))
        return false;
    output_write(&output, bytes);
    return output_finish(&output);
}

bool make_folders(const char *path, mode_t mode)
{
    char *parents = copy_text(path);
    for (char *slash = parents; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(parents, mode);
        *slash = '/';
    }
    free(parents);

    struct stat status;
    int error = mkdir(path, mode) == 0 ? 0 : errno;
    if (error && !(stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        complain("cannot make the folder %s: %s", path, strerror(error));
        return false;
    }
    return true;
}

char *host_name(const char *name)
{
    char *plain = format_text("%.*s", LONGEST_NAME, *name ? name : "_");
    make_printable(plain);
    for (char *c = plain; *c; c++)
        if (strchr("/\\:*?\"<>|", *c) || (c == plain && strchr(".-~ ", *c)))
            *c = '_';
    return plain;
}
