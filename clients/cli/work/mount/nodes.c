/* The files that the mount knows of, and how long it remembers them. */
#include <string.h>
#include <unistd.h>

#include "draft.h"
#include "mount.h"

enum {
    READABLE = S_IRUSR | S_IRGRP | S_IROTH,
    SEARCHABLE = S_IXUSR | S_IXGRP | S_IXOTH,
    STAT_BLOCK_SIZE = 512,
    NS_PER_MS = 1000000,
    DECIMAL = 10,
};

struct node *node_new(struct mount *mount, fuse_ino_t folder)
{
    struct node *node = allocate(1, sizeof *node);
    *node = (struct node){mount->nodes, folder, .file = -1, .import_due = NEVER};
    return mount->nodes = node;
}

struct node *node_at(const struct mount *mount, fuse_ino_t inode)
{
    if (inode < FOLDER_FIRST_FORMAT + json_array_size(mount->formats))
        return NULL;
    return (struct node *)(uintptr_t)inode; /* NOLINT(performance-no-int-to-ptr) */
}

struct node *node_of(const struct mount *mount, fuse_ino_t inode)
{
    struct node *node = node_at(mount, inode);
    return node && node->successor ? node->successor : node;
}

fuse_ino_t inode_of(const struct node *node)
{
    return (uintptr_t)node;
}

const char *folder_format(const struct mount *mount, fuse_ino_t folder)
{
    if (folder < FOLDER_FIRST_FORMAT)
        return NULL;
    return text_field(json_array_get(mount->formats, folder - FOLDER_FIRST_FORMAT), "name");
}

void describe_folder(fuse_ino_t folder, struct stat *status)
{
    *status = (struct stat){.st_ino = folder,
                            .st_mode = S_IFDIR | READABLE | SEARCHABLE,
                            .st_nlink = 1, /* the number of subfolders is not told */
                            .st_uid = getuid(),
                            .st_gid = getgid()};
    if (folder != FOLDER_AS)
        status->st_mode |= S_IWUSR;
    status->st_atime = status->st_mtime = status->st_ctime = time(NULL);
}

/* "2026-03-01T12:00:00.000Z" */
static struct timespec parse_time(const char *text)
{
    struct tm parts = {0};
    const char *ms = strptime(text, "%Y-%m-%dT%H:%M:%S.", &parts);
    if (!ms)
        return (struct timespec){0};
    return (struct timespec){timegm(&parts), strtol(ms, NULL, DECIMAL) * NS_PER_MS};
}

void describe_node(const struct node *node, struct stat *status)
{
    struct stat content = {.st_size = (off_t)node->view.size,
                           .st_mtim = parse_time(text_field(node->disk, "changed"))};
    if (node->file >= 0)
        (void)fstat(node->file, &content);
    *status = (struct stat){.st_ino = inode_of(node),
                            .st_mode = S_IFREG | READABLE,
                            .st_nlink = 1,
                            .st_uid = getuid(),
                            .st_gid = getgid(),
                            .st_size = content.st_size,
                            .st_blocks = (content.st_size + STAT_BLOCK_SIZE - 1) / STAT_BLOCK_SIZE};
    if (!flag_field(node->disk, "protected"))
        status->st_mode |= S_IWUSR;
    status->st_atim = status->st_mtim = status->st_ctim = content.st_mtim;
}

static void end_draft(struct node *node)
{
    if (node->nameless) {
        spool_remove(&node->draft);
    } else if (draft_is_waiting(&node->draft)) {
        advise("%s waits in the spool. 'hubring sync' imports it.", node->draft_name);
        spool_release(&node->draft);
    } else {
        draft_give_up(&node->draft);
    }
}

static void free_node(struct node *node)
{
    if (node->file >= 0)
        close(node->file);
    if (node->draft.folder)
        end_draft(node);
    (void)hubring_close(node->follower);
    json_decref(node->disk);
    free(node->extension);
    free(node->view.image.data);
    free(node->draft_name);
    free(node);
}

static bool is_needed(const struct node *node)
{
    if (node->references || node->readers || node->writers || node->copy)
        return true;
    return !node->nameless && (node->draft_name || node->view.image.data);
}

static void tidy(struct mount *mount, struct node *node)
{
    const struct copy *copy = node->copy;
    if (copy && !node->writers && (copy->state == COPY_SENT || copy->state == COPY_REJECTED))
        node_retire(mount, node);
    if (node->follower && !node->readers && !node->writers) {
        (void)hubring_close(node->follower);
        node->follower = NULL;
    }
    if (node->import_due != NEVER && node->import_due <= now())
        node_import(mount, node);
}

void nodes_tidy(struct mount *mount)
{
    for (struct node *node = mount->nodes; node; node = node->next)
        tidy(mount, node);
    for (struct node **link = &mount->nodes; *link;) {
        struct node *node = *link;
        if (is_needed(node)) {
            link = &node->next;
            continue;
        }
        *link = node->next;
        if (node->successor)
            node->successor->references--;
        free_node(node);
    }
}

void nodes_free(struct mount *mount)
{
    while (mount->nodes) {
        struct node *node = mount->nodes;
        mount->nodes = node->next;
        free_node(node);
    }
}
