/* The tree of folders. */
#include <string.h>

#include "activity_table.h"
#include "alloc.h"
#include "core.h"
#include "folder_table.h"
#include "indexer.h"
#include "name_index.h"
#include "path.h"
#include "text.h"

enum {
    MAX_DEPTH = FOLDER_MAX_LENGTH / 2 + 2
};

/* Folders come in the order of their keys, so all that are below one come together. */
struct tree {
    bool deep;
    struct folder *folders; /* the first is the root */
    size_t count;
    size_t open[MAX_DEPTH]; /* those on the way to the last that was visited, by depth */
    size_t depth;
};

static void open_folder(struct tree *tree, const char *path, size_t length)
{
    tree->folders = xgrow(tree->folders, tree->count, sizeof *tree->folders);
    tree->folders[tree->count].path = memcpy(xcalloc(length + 1, 1), path, length);
    tree->open[tree->depth++] = tree->count++;
}

static bool is_same_folder(const char *known, const char *path, size_t length)
{
    char a[CLEAN_PATH_SIZE], b[CLEAN_PATH_SIZE];
    TEXT_SET_FOLDED(a, known);
    text_copy(b, sizeof b, hr_span_of(path, length));
    text_fold(b);
    return strcmp(a, b) == 0;
}

static void count_folder(void *context, const char *path, uint64_t disks)
{
    struct tree *tree = context;
    struct folder *root = &tree->folders[0];
    size_t length = strnlen(path, strlen(root->path)), depth = 1;
    if (!root->total)
        memcpy(root->path, path, length); /* as the library spells it */
    root->total += disks;

    for (; path[length] && (tree->deep || depth == 1) && depth < MAX_DEPTH; depth++) {
        length += 1 + strcspn(path + length + 1, "/");
        if (depth == tree->depth ||
            !is_same_folder(tree->folders[tree->open[depth]].path, path, length)) {
            tree->depth = depth;
            open_folder(tree, path, length);
        }
        tree->folders[tree->open[depth]].total += disks;
    }
    if (!path[length])
        tree->folders[tree->open[depth - 1]].disks += disks;
}

/* Part by part, so that nothing comes between a folder and those in it. */
static int by_natural_order(const void *a, const void *b)
{
    const char *paths[] = {((const struct folder *)a)->path, ((const struct folder *)b)->path};
    while (*paths[0] && *paths[1]) {
        char parts[2][NAME_SIZE];
        uint8_t rooms[2][SORT_KEY_SIZE];
        struct hr_span keys[2];
        for (size_t i = 0; i < 2; i++) {
            size_t length = strcspn(paths[i], "/");
            text_copy(parts[i], NAME_SIZE, hr_span_of(paths[i], length));
            text_fold(parts[i]);
            keys[i] = text_sort_key(parts[i], rooms[i]);
            paths[i] += length + (paths[i][length] == '/');
        }
        int order = memcmp(rooms[0], rooms[1], keys[keys[1].size < keys[0].size].size);
        if (!order)
            order = (keys[0].size > keys[1].size) - (keys[0].size < keys[1].size);
        if (!order)
            order = strcmp(parts[0], parts[1]); /* "01" and "1" */
        if (order)
            return order;
    }
    return (*paths[0] != '\0') - (*paths[1] != '\0');
}

enum status library_folders(struct library *library, const struct disk_filter *filter,
                            struct folder **folders, size_t *count, struct error *error)
{
    char root[CLEAN_PATH_SIZE];
    enum status status = path_check_folder(filter->folder ? filter->folder : "", root, error);
    if (status != STATUS_OK)
        return status;
    struct tree tree = {.deep = filter->subfolders};
    open_folder(&tree, root, strlen(root));
    struct disk_filter below = *filter;
    below.folder = root;
    below.subfolders = true;

    indexer_catch_up(&library->indexer, 0);
    struct db *db = store_read(library->store);
    folder_table_visit(db, &below, count_folder, &tree);
    status = store_end_read(library->store, db, error);
    if (status != STATUS_OK) {
        folders_free(tree.folders, tree.count);
        return status;
    }
    qsort(tree.folders, tree.count, sizeof *tree.folders, by_natural_order);
    *folders = tree.folders;
    *count = tree.count;
    return STATUS_OK;
}

void folders_free(struct folder *folders, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(folders[i].path);
    free(folders);
}

enum status library_rename_folder(struct library *library, struct actor actor, const char *from,
                                  const char *to, size_t *moved, struct error *error)
{
    char source[CLEAN_PATH_SIZE], target[CLEAN_PATH_SIZE];
    enum status status = path_check_folder(from, source, error);
    if (status == STATUS_OK)
        status = path_check_folder(to, target, error);
    if (status != STATUS_OK)
        return status;
    if (!*source)
        return FAIL(error, STATUS_BAD_REQUEST, "the top of the library cannot be renamed");

    struct db *db = store_write(library->store);
    uint64_t *disks = folder_table_rename(db, source, target, moved);
    if (!*moved)
        db_refuse(db, STATUS_NOT_FOUND, "there is no folder \"%.200s\"", source);
    for (size_t i = 0; i < *moved; i++)
        name_index_update(db, disks[i]);
    activity_add(db, actor, ACTIVITY_FOLDER, 0, "moved the folder /%s to /%s, with %zu disk%s",
                 source, target, *moved, text_plural(*moved));
    status = store_commit(library->store, error);
    for (size_t i = 0; i < *moved && status == STATUS_OK; i++)
        library_notify(library, LIBRARY_EVENT_DISK, disks[i]);
    free(disks);
    return status;
}
