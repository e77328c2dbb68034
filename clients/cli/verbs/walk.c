#include "walk.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

#include "input.h"
#include "memory.h"

static void add(struct found_files *files, const char *path, struct found_file file)
{
    file.path = copy_text(path);
    files->items = reallocate(files->items, (files->count + 1) * sizeof *files->items);
    files->items[files->count++] = file;
}

/* A link to a file is followed. One to a folder might lead anywhere, and a pipe might never end. */
static struct found_file examine(const FTSENT *entry)
{
    struct found_file file = {.in_folder = true, .error = entry->fts_errno};
    struct stat status;
    if (file.error)
        return file;
    if (stat(entry->fts_path, &status) != 0)
        file.error = errno;
    else if (S_ISREG(status.st_mode))
        file.size = status.st_size;
    else if (!S_ISDIR(status.st_mode))
        file.passed = "it is no ordinary file";
    else
        file.passed =
            entry->fts_info == FTS_D ? "it is a hidden folder" : "it is a link to a folder";
    return file;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

static int walk_folder(const char *path, struct found_files *files)
{
    char *roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);
    if (!tree)
        return errno;
    FTSENT *entry;
    for (errno = 0; (entry = fts_read(tree)); errno = 0) {
        bool hidden = entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.';
        if (entry->fts_info == FTS_DP || (entry->fts_info == FTS_D && !hidden))
            continue;
        fts_set(tree, entry, FTS_SKIP);
        add(files, entry->fts_path, examine(entry));
    }
    int error = errno;
    fts_close(tree);
    return error;
}

void walk(const char *path, struct found_files *files)
{
    struct stat status = {0};
    int error = is_standard_stream(path) || stat(path, &status) == 0 ? 0 : errno;
    if (S_ISDIR(status.st_mode) && !(error = walk_folder(path, files)))
        return;
    add(files, path, (struct found_file){.size = status.st_size, .error = error});
}

void found_files_free(struct found_files *files)
{
    for (size_t i = 0; i < files->count; i++)
        free(files->items[i].path);
    free(files->items);
}
