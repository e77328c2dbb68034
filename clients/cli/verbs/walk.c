#include "walk.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

#include "input.h"
#include "json.h"
#include "memory.h"
#include "print.h"

static void add(struct found_files *files, const char *path, const char *name,
                struct found_file file)
{
    file.name = copy_text(name);
    make_printable(file.name);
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
        file = (struct found_file){.in_folder = true, .is_regular = true, .size = status.st_size};
    else if (!S_ISDIR(status.st_mode))
        file.skip_reason = "it is no ordinary file";
    else
        file.skip_reason =
            entry->fts_info == FTS_D ? "it is a hidden folder" : "it is a link to a folder";
    return file;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

/* Where names start in the paths below a folder: at its own name, unless that is `.` or `..`. */
static size_t start_of_names(const char *folder)
{
    size_t end = strlen(folder);
    while (end && folder[end - 1] == '/')
        end--;
    size_t start = end;
    while (start && folder[start - 1] != '/')
        start--;
    bool dots = end - start <= 2 && strspn(folder + start, ".") == end - start;
    return dots ? end : start;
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
        const char *name = entry->fts_path + start_of_names(path);
        add(files, entry->fts_path, name + strspn(name, "/"), examine(entry));
    }
    int error = errno;
    fts_close(tree);
    return error;
}

/* For a path that goes on below a file, which is taken for an archive. */
static bool add_member(struct found_files *files, const char *path)
{
    char *archive = copy_text(path), *slash;
    struct stat status = {0};
    while ((slash = strrchr(archive, '/'))) {
        *slash = '\0';
        if (stat(archive, &status) == 0)
            break;
    }
    bool found = slash && S_ISREG(status.st_mode);
    if (found)
        add(files, archive, base_name(archive),
            (struct found_file){.member = copy_text(path + strlen(archive) + 1),
                                .size = status.st_size});
    free(archive);
    return found;
}

void walk(const char *path, struct found_files *files)
{
    struct stat status = {0};
    int error = is_standard_stream(path) || stat(path, &status) == 0 ? 0 : errno;
    if (S_ISDIR(status.st_mode) && !(error = walk_folder(path, files)))
        return;
    if (error == ENOTDIR && add_member(files, path))
        return;
    add(files, path, is_standard_stream(path) ? "disk" : base_name(path),
        (struct found_file){
            .size = status.st_size, .is_regular = S_ISREG(status.st_mode), .error = error});
}

static void found_file_free(struct found_file *file)
{
    free(file->path);
    free(file->name);
    free(file->member);
}

/* A link is another name for a file, and so another origin: only its folder is resolved. */
static char *identity_of(const struct found_file *file)
{
    const char *name = base_name(file->path);
    char *folder = path_beside(file->path, ".");
    struct stat status = {0};
    stat(folder, &status);
    free(folder);
    return format_text("%llu %llu %s/%s", (unsigned long long)status.st_dev,
                       (unsigned long long)status.st_ino, name, file->member ? file->member : "");
}

void found_files_drop_repeats(struct found_files *files)
{
    json_auto_t *seen = json_object();
    size_t kept = 0;
    for (size_t i = 0; i < files->count; i++) {
        char *identity = identity_of(&files->items[i]);
        if (json_object_get(seen, identity) && !files->items[i].error)
            found_file_free(&files->items[i]);
        else
            files->items[kept++] = files->items[i];
        json_object_set_new_nocheck(seen, identity, json_true());
        free(identity);
    }
    files->count = kept;
}

void found_files_free(struct found_files *files)
{
    for (size_t i = 0; i < files->count; i++)
        found_file_free(&files->items[i]);
    free(files->items);
}

size_t found_folder_length(const struct found_file *file)
{
    size_t start = (size_t)(base_name(file->name) - file->name);
    return start ? start - 1 : 0;
}

int found_compare_folders(const struct found_file *a, const struct found_file *b)
{
    size_t of_a = found_folder_length(a), of_b = found_folder_length(b);
    return of_a != of_b ? (of_a > of_b) - (of_a < of_b) : strncmp(a->name, b->name, of_a);
}
