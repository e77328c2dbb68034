/*
 * Where each image of an export goes. Folders take their paths first, then every file whose path is
 * still free, and last the rest get numbers. So a number never takes the path of another file.
 */
#include <search.h>
#include <string.h>

#include "alloc.h"
#include "core.h"
#include "disk_table.h"
#include "origin_table.h"
#include "path.h"
#include "text.h"

#define MANIFEST "SHA256SUMS"

enum {
    LONGEST_EXTENSION = 16
};

struct planner {
    const struct export_options *options;
    struct export_plan *plan;
    struct disk_info disk;             /* the one whose files are being added */
    const struct container *container; /* that it is saved in; NULL for its own */
    size_t origins_seen;
    void *taken; /* a tree of struct taken_path */
};

struct taken_path {
    unsigned copies; /* the last number that was given to a file that wanted this path */
    char key[];
};

static char *copy_of(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(xcalloc(size, 1), text, size);
}

/* Gives the path another ending, for which a long name is cut short. */
static void replace_ending(char path[CLEAN_PATH_SIZE], const char *suffix, const char *extension)
{
    char ending[NAME_SIZE], stem[PATH_PART_MAX_LENGTH + 1];
    size_t start = (size_t)(path_file_name(path) - path);
    const char *old = path_extension(path);
    if (strlen(old) > LONGEST_EXTENSION)
        old = strchr(old, '\0');
    text_format(ending, sizeof ending, "%s%s%s", suffix, extension ? "." : "",
                extension ? extension : old);
    text_copy(stem, sizeof stem - strlen(ending),
              hr_span_of(path + start, (size_t)(old - path) - start));
    text_format(path + start, CLEAN_PATH_SIZE - start, "%s%s", stem, ending);
}

/* Windows also drops a period or a space that ends a name. */
static void make_portable(char *path)
{
    for (char *at = path; *at; at++)
        if (strchr("\\:*?\"<>|", *at) || (strchr(". ", *at) && (at[1] == '/' || !at[1])))
            *at = '_';
}

static void add_file(struct planner *planner, const char *folder, const char *name)
{
    const struct container *container = planner->container;
    char joined[2 * CLEAN_PATH_SIZE], path[CLEAN_PATH_SIZE];
    text_format(joined, sizeof joined, "%s/%s", folder, name);
    path_clean(joined, path);
    if (container && strcmp(container_name(container), planner->disk.container) != 0)
        replace_ending(path, "", container_extension(container, planner->disk.system));
    if (planner->options->portable)
        make_portable(path);

    struct export_plan *plan = planner->plan;
    plan->files = xgrow(plan->files, plan->count, sizeof *plan->files);
    plan->files[plan->count++] =
        (struct export_file){planner->disk.id, copy_of(planner->disk.name), copy_of(path)};
}

static void add_under_own_name(struct planner *planner)
{
    const struct disk_info *disk = &planner->disk;
    char name[CLEAN_PATH_SIZE];
    text_format(name, sizeof name, "%s.%s", disk->name,
                *disk->extension ? disk->extension : disk->container);
    for (char *at = name; *at; at++)
        if (*at == '/' || (at == name && strchr(".-", *at)))
            *at = '_';
    add_file(planner, planner->options->folders ? disk->folder : "", name);
}

static bool is_in_folder(const char *path, const char *folder)
{
    char own[CLEAN_PATH_SIZE], other[CLEAN_PATH_SIZE];
    path_folder(path, own);
    text_fold(own);
    TEXT_SET_FOLDED(other, folder);
    return strcmp(own, other) == 0;
}

/* The first origin follows the disk when that is moved. */
static void add_origin(void *context, const char *path, int64_t imported)
{
    (void)imported;
    struct planner *planner = context;
    if (planner->origins_seen++ || is_in_folder(path, planner->disk.folder))
        add_file(planner, "", path);
    else
        add_file(planner, planner->disk.folder, path_file_name(path));
}

/* A disk that cannot be converted still gets a path, and fails when its image is asked for. */
static const struct container *target_container(struct library *library,
                                                const struct export_options *options, uint64_t disk)
{
    struct version version;
    struct emulator_file file;
    struct error error;
    if (!options->emulator || library_read(library, disk, 0, &version, &error) != STATUS_OK)
        return options->container;
    enum status status = emulator_choose(options->emulator, &version.disk, version.system,
                                         version.container, options->container, &file, &error);
    disk_free(&version.disk);
    return status == STATUS_OK || status == STATUS_LOSSY ? file.container : options->container;
}

static enum status add_disk(struct library *library, struct planner *planner, uint64_t disk,
                            struct error *error)
{
    planner->container = target_container(library, planner->options, disk);
    struct db *db = store_read(library->store);
    disk_table_get(db, disk, &planner->disk, NULL);
    planner->origins_seen = 0;
    if (planner->options->folders && planner->disk.origin_count)
        origin_table_visit(db, disk, add_origin, planner);
    else if (db_ok(db))
        add_under_own_name(planner);
    enum status status = store_end_read(library->store, db, error);
    return status == STATUS_NO_DISK ? STATUS_OK : status; /* purged meanwhile */
}

static int by_key(const void *a, const void *b)
{
    return strcmp(((const struct taken_path *)a)->key, ((const struct taken_path *)b)->key);
}

/* Takes the first `length` bytes of the path and gives NULL, or gives what took them before. */
static struct taken_path *take(struct planner *planner, const char *path, size_t length)
{
    struct taken_path *wanted = xcalloc(1, sizeof *wanted + length + 1);
    wanted->copies = 1;
    memcpy(wanted->key, path, length);
    if (planner->options->portable)
        text_fold(wanted->key);
    struct taken_path **found = tsearch(wanted, &planner->taken, by_key);
    if (!found)
        abort(); /* as alloc.h does */
    if (*found == wanted)
        return NULL;
    free(wanted);
    return *found;
}

/* "work (2).dsk" and so on. */
static void number(struct planner *planner, char **path)
{
    struct taken_path *first = take(planner, *path, strlen(*path));
    if (!first)
        return;
    char numbered[CLEAN_PATH_SIZE], suffix[sizeof " (4294967295)"];
    do {
        TEXT_SET(numbered, *path);
        text_format(suffix, sizeof suffix, " (%u)", ++first->copies);
        replace_ending(numbered, suffix, NULL);
    } while (take(planner, numbered, strlen(numbered)));
    free(*path);
    *path = copy_of(numbered);
}

static void settle_clashes(struct planner *planner)
{
    struct export_plan *plan = planner->plan;
    struct export_file *files = plan->files;
    for (size_t i = 0; i < plan->count; i++)
        for (const char *slash = files[i].path; (slash = strchr(slash, '/')); slash++)
            take(planner, files[i].path, (size_t)(slash - files[i].path));

    bool *clashes = xcalloc(plan->count, sizeof *clashes);
    for (size_t i = 0; i < plan->count; i++)
        clashes[i] = take(planner, files[i].path, strlen(files[i].path)) != NULL;
    for (size_t i = 0; i < plan->count; i++)
        if (clashes[i])
            number(planner, &files[i].path);
    free(clashes);

    plan->manifest = copy_of(MANIFEST);
    number(planner, &plan->manifest);
    tdestroy(planner->taken, free);
}

enum status library_plan_export(struct library *library, const struct export_options *options,
                                struct export_plan *plan, struct error *error)
{
    *plan = (struct export_plan){0};
    struct planner planner = {.options = options, .plan = plan};
    uint64_t *disks;
    size_t count;
    enum status status = library_list_ids(library, &options->filter, &disks, &count, error);
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        status = add_disk(library, &planner, disks[i], error);
    free(disks);
    if (status == STATUS_OK)
        settle_clashes(&planner);
    return status;
}

void export_plan_free(struct export_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->files[i].name);
        free(plan->files[i].path);
    }
    DISCARD(plan->files, plan->count);
    free(plan->manifest);
    plan->manifest = NULL;
}
