#include "nodes.h"

#include <search.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

enum {
    READABLE = S_IRUSR | S_IRGRP | S_IROTH,
    SEARCHABLE = S_IXUSR | S_IXGRP | S_IXOTH,
    STAT_BLOCK_SIZE = 512,
    NS_PER_MS = 1000000,
    DECIMAL = 10,
};

long long mount_changes(const struct mount *mount)
{
    return number_field(mount->session.state, "changes");
}

double mount_cache_seconds(const struct mount *mount)
{
    static const double relayed = 0.25;
    return mount->relay ? relayed : 0;
}

struct fuse_entry_param cached_entry(const struct mount *mount)
{
    double seconds = mount_cache_seconds(mount);
    return (struct fuse_entry_param){.attr_timeout = seconds, .entry_timeout = seconds};
}

static int compare_addresses(const void *a, const void *b)
{
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

/* Folders */

/* A byte that is not UTF-8 stands for itself. */
static wint_t next_folded(const char **text)
{
    wchar_t wide;
    size_t size = mbrtowc(&wide, *text, MB_CUR_MAX, &(mbstate_t){0});
    if (size > MB_CUR_MAX)
        return (unsigned char)*(*text)++;
    *text += size;
    return towlower((wint_t)wide);
}

int compare_paths(const char *a, const char *b)
{
    for (;;) {
        wint_t one = next_folded(&a), other = next_folded(&b);
        if (one != other || !one)
            return (one > other) - (one < other);
    }
}

static int compare_folders(const void *one, const void *other)
{
    const struct folder *a = one, *b = other;
    return a->format != b->format ? compare_addresses(a->format, b->format)
                                  : compare_paths(a->path, b->path);
}

struct folder *folder_at(struct mount *mount, const char *format, const char *path, bool add)
{
    if (!format && !*path)
        return &mount->top;
    const struct folder key = {.format = format, .path = (char *)path};
    struct folder **found = tfind(&key, &mount->folder_index, compare_folders);
    if (found || !add)
        return found ? *found : NULL;
    struct folder *folder = allocate(1, sizeof *folder);
    *folder = (struct folder){mount->folders, format, .path = copy_text(path)};
    tsearch(folder, &mount->folder_index, compare_folders);
    return mount->folders = folder;
}

const char *path_below(const char *path, const char *parent)
{
    size_t length = strlen(parent);
    if (!length)
        return *path ? path : NULL;
    return strncasecmp(path, parent, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

void folders_rename(struct mount *mount, const char *from, const char *to)
{
    for (struct folder *folder = mount->folders; folder; folder = folder->next) {
        if (strcasecmp(folder->path, from) != 0 && !path_below(folder->path, from))
            continue;
        if (folder_at(mount, folder->format, folder->path, false) != folder)
            continue; /* another was renamed over it */
        tdelete(folder, &mount->folder_index, compare_folders);
        char *path = format_text("%s%s", to, folder->path + strlen(from));
        free(folder->path);
        folder->path = path;
        tdelete(folder, &mount->folder_index, compare_folders);
        tsearch(folder, &mount->folder_index, compare_folders);
    }
}

struct folder *folder_of(struct mount *mount, fuse_ino_t inode)
{
    if (inode == FUSE_ROOT_ID)
        return &mount->top;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return inode & 1 ? (struct folder *)(uintptr_t)(inode - 1) : NULL;
}

void describe_folder(const struct mount *mount, const struct folder *folder, struct stat *status)
{
    *status = (struct stat){.st_ino = folder == &mount->top ? FUSE_ROOT_ID : (uintptr_t)folder + 1,
                            .st_mode = S_IFDIR | READABLE | SEARCHABLE,
                            .st_nlink = 1, /* the number of subfolders is not told */
                            .st_uid = getuid(),
                            .st_gid = getgid()};
    if (folder != &mount->as)
        status->st_mode |= S_IWUSR;
    status->st_atime = status->st_mtime = status->st_ctime = time(NULL);
}

void folders_free(struct mount *mount)
{
    for (struct folder *folder; (folder = mount->folders); free(folder)) {
        mount->folders = folder->next;
        tdelete(folder, &mount->folder_index, compare_folders);
        free(folder->path);
    }
}

/* Files */

/* "2026-03-01T12:00:00.000Z" */
static struct timespec parse_time(const char *text)
{
    struct tm parts = {0};
    const char *ms = strptime(text, "%Y-%m-%dT%H:%M:%S.", &parts);
    if (!ms)
        return (struct timespec){0};
    return (struct timespec){timegm(&parts), strtol(ms, NULL, DECIMAL) * NS_PER_MS};
}

static struct node key_of(const char *format, const json_t *disk)
{
    struct timespec created = parse_time(text_field(disk, "created"));
    return (struct node){.format = format,
                         .number = number_field(disk, "id"),
                         .created = created.tv_sec * 1000LL + created.tv_nsec / NS_PER_MS};
}

static int compare_numbers(long long a, long long b)
{
    return (a > b) - (a < b);
}

/* The number is not enough: the server may have been started on another library. */
static int compare_disks(const struct node *a, const struct node *b)
{
    return a->number != b->number ? compare_numbers(a->number, b->number)
                                  : compare_numbers(a->created, b->created);
}

/* Disks, which have no folder of their own, come first. */
static int compare_nodes(const void *one, const void *other)
{
    const struct node *a = one, *b = other;
    if (a->folder != b->folder)
        return compare_addresses(a->folder, b->folder);
    if (a->folder)
        return compare_paths(a->name, b->name);
    return a->format != b->format ? compare_addresses(a->format, b->format) : compare_disks(a, b);
}

static struct node *find(const struct mount *mount, const struct node *key)
{
    struct node **found = tfind(key, &mount->node_index, compare_nodes);
    return found ? *found : NULL;
}

static void add_to_index(struct mount *mount, struct node *node)
{
    tsearch(node, &mount->node_index, compare_nodes);
    node->named = true;
}

bool node_is_hidden(const struct node *node)
{
    return now() < node->hidden_until;
}

void node_activate(struct mount *mount, struct node *node)
{
    if (!node->active)
        LIST_INSERT_HEAD(&mount->active, node, of_active);
    node->active = true;
}

void node_deactivate(struct node *node)
{
    LIST_REMOVE(node, of_active);
    node->active = false;
    json_t *held = node->record;
    if (json_is_object(held)) {
        node->record = json_compact(held);
        json_decref(held);
    }
}

void node_unname(struct mount *mount, struct node *node)
{
    if (node->named)
        tdelete(node, &mount->node_index, compare_nodes);
    node->named = false;
    node_activate(mount, node);
}

struct node *node_new(struct mount *mount)
{
    struct node *node = allocate(1, sizeof *node);
    *node = (struct node){.file = -1, .import_due = NEVER};
    LIST_INSERT_HEAD(&mount->nodes, node, of_all);
    node_activate(mount, node);
    return node;
}

json_t *node_disk(const struct node *node)
{
    json_t *held = node->record;
    ((struct node *)node)->record = json_expand(held); /* only its form changes */
    json_decref(held);
    return node->record;
}

bool node_update(const struct mount *mount, struct node *node, const json_t *disk)
{
    static const char *const used[] = {"id",   "created",   "name",      "folder",   "system",
                                       "size", "container", "extension", "revision", "changed"};
    const struct node key = key_of(node->format, disk);
    if (node->record && compare_disks(node, &key) != 0)
        return false;
    if (number_field(node_disk(node), "revision") == number_field(disk, "revision") &&
        !field_is(node_disk(node), "changed", text_field(disk, "changed")))
        node->image.revision = node->measured = 0; /* a backup was restored, and written to since */
    if (!node->record)
        node->record = json_object();
    node->number = key.number;
    node->created = key.created;
    for (size_t i = 0; i < HR_COUNT(used); i++)
        json_object_set_nocheck(node->record, used[i], field(disk, used[i]));
    if (node->format)
        json_object_set(node->record, "formats", field(disk, "formats"));
    json_object_set_new(node->record, "protected", json_boolean(disk_is_write_protected(disk)));
    node->checked = mount_changes(mount);
    node->gone = has_field(disk, "binned");
    return true;
}

struct node *node_for_disk(struct mount *mount, const char *format, const json_t *disk)
{
    const struct node key = key_of(format, disk);
    struct node *node = find(mount, &key);
    /* A writer whose disk has gone another way keeps its file, as if that had been renamed over. */
    if (node && node->copy && node->copy->diverged)
        node_unname(mount, node);
    if (!node || !node->named)
        node = node_new(mount);
    node->format = format;
    node_update(mount, node, disk);
    add_to_index(mount, node);
    node_activate(mount, node);
    return node;
}

struct node *node_named(const struct mount *mount, const struct folder *folder, const char *name)
{
    return find(mount, &(struct node){.folder = folder, .name = (char *)name});
}

void node_set_name(struct mount *mount, struct node *node, const struct folder *folder,
                   const char *name)
{
    struct node *other = node_named(mount, folder, name);
    if (other)
        node_unname(mount, other);
    node_unname(mount, node);
    free(node->name);
    node->name = copy_text(name);
    node->folder = folder;
    add_to_index(mount, node);
}

void node_free(struct mount *mount, struct node *node)
{
    node_unname(mount, node);
    LIST_REMOVE(node, of_active);
    LIST_REMOVE(node, of_all);
    json_decref(node->record);
    json_decref(node->image.seen_in);
    free(node->image.bytes.data);
    free(node->name);
    free(node);
}

struct node *node_at(fuse_ino_t inode)
{
    return inode & 1 ? NULL
                     : (struct node *)(uintptr_t)inode; /* NOLINT(performance-no-int-to-ptr) */
}

struct node *node_of(fuse_ino_t inode)
{
    struct node *node = node_at(inode);
    return node && node->became ? node->became : node;
}

void describe_node(const struct node *node, struct stat *status)
{
    struct stat content = {.st_size = node->size,
                           .st_mtim = parse_time(text_field(node_disk(node), "changed"))};
    if (node->file >= 0)
        (void)fstat(node->file, &content);
    *status = (struct stat){.st_ino = (uintptr_t)node,
                            .st_mode = S_IFREG | READABLE,
                            .st_nlink = 1,
                            .st_uid = getuid(),
                            .st_gid = getgid(),
                            .st_size = content.st_size,
                            .st_blocks = (content.st_size + STAT_BLOCK_SIZE - 1) / STAT_BLOCK_SIZE};
    if (!flag_field(node_disk(node), "protected"))
        status->st_mode |= S_IWUSR;
    status->st_atim = status->st_mtim = status->st_ctim = content.st_mtim;
}

struct fuse_entry_param node_entry(const struct mount *mount, const struct node *node)
{
    struct fuse_entry_param entry =
        node->record ? (struct fuse_entry_param){0} : cached_entry(mount);
    entry.ino = (uintptr_t)node;
    describe_node(node, &entry.attr);
    return entry;
}
