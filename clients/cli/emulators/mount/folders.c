/* Requests about folders and the names in them. */
#include <errno.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "images.h"
#include "lookup.h"
#include "names.h"
#include "operations.h"
#include "writing.h"

enum {
    ONE_STAT_MS = 10
};

static void reply_folder(fuse_req_t request, const struct folder *folder)
{
    const struct mount *mount = fuse_req_userdata(request);
    struct fuse_entry_param entry = cached_entry(mount);
    describe_folder(mount, folder, &entry.attr);
    entry.ino = entry.attr.st_ino;
    fuse_reply_entry(request, &entry);
}

/* To make a file, a relay looks for its name twice running. Once is enough for the server. */
static bool was_just_missing(const struct mount *mount, const struct folder *parent,
                             const char *name)
{
    const struct missing_name *missing = &mount->missing;
    return missing->folder == parent && missing->request + 1 == mount->requests &&
           now() - missing->at < ONE_STAT_MS && strcmp(missing->name.text, name) == 0;
}

static void reply_missing(fuse_req_t request)
{
    const struct fuse_entry_param entry = cached_entry(fuse_req_userdata(request));
    fuse_reply_entry(request, &entry);
}

static void on_lookup(fuse_req_t request, fuse_ino_t inode, const char *name)
{
    struct mount *mount = fuse_req_userdata(request);
    const struct folder *parent = folder_of(mount, inode);
    if (was_just_missing(mount, parent, name)) {
        reply_missing(request);
        return;
    }
    const struct folder *folder = find_folder(mount, parent, name, false);
    struct node *node = NULL;
    int error = folder ? 0 : find_file(mount, parent, name, &node);
    if (error == ENOENT)
        folder = find_folder(mount, parent, name, true);
    if (node) {
        struct fuse_entry_param entry = node_entry(mount, node);
        mount->looked_up = node;
        mount->looked_up_at = now();
        node->references += fuse_reply_entry(request, &entry) == 0;
    } else if (folder) {
        reply_folder(request, folder);
    } else if (error == ENOENT && mount->relay) {
        mount->missing =
            (struct missing_name){parent, phrase_of("%s", name), mount->requests, now()};
        reply_missing(request);
    } else {
        fuse_reply_err(request, error);
    }
}

static void on_forget(fuse_req_t request, fuse_ino_t inode, uint64_t count)
{
    struct node *node = node_at(inode);
    if (node) {
        node->references -= count;
        node_activate(fuse_req_userdata(request), node);
    }
    fuse_reply_none(request);
}

/* False rather than a wrong size, since programs take a size of 0 for an empty file. */
static bool stat_node(struct mount *mount, struct node *node, struct stat *status)
{
    /* One stat is a lookup and then this, which need not ask again. */
    bool fresh = node == mount->looked_up && now() - mount->looked_up_at < ONE_STAT_MS;
    mount->looked_up = NULL;
    node_activate(mount, node);
    if (!fresh && node->file < 0 && node_check(mount, node))
        node_refresh(mount, node);
    bool known = image_measure(mount, node);
    describe_node(node, status);
    return known;
}

static void on_getattr(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    struct stat status;
    (void)file;
    if (!node)
        describe_folder(mount, folder_of(mount, inode), &status);
    if (!node || stat_node(mount, node, &status))
        fuse_reply_attr(request, &status, node && node->record ? 0 : mount_cache_seconds(mount));
    else
        fuse_reply_err(request, EIO);
}

static void on_access(fuse_req_t request, fuse_ino_t inode, int wanted)
{
    struct mount *mount = fuse_req_userdata(request);
    const struct node *node = node_of(inode);
    bool writable = node ? node_is_writable(mount, node) : folder_of(mount, inode) != &mount->as;
    bool refused = (wanted & W_OK && !writable) || (wanted & X_OK && node);
    fuse_reply_err(request, refused ? EACCES : 0);
}

/* The library has a folder only while a disk is in it, so an empty one lasts as long as the mount.
 */
static void on_mkdir(fuse_req_t request, fuse_ino_t inode, const char *name, mode_t mode)
{
    struct mount *mount = fuse_req_userdata(request);
    const struct folder *parent = folder_of(mount, inode);
    (void)mode;
    if (parent == &mount->as) {
        fuse_reply_err(request, EACCES);
        return;
    }
    char *path = path_in(mount, parent, name);
    struct folder *folder = folder_at(mount, parent->format, path, true);
    free(path);
    folder->made_here = true;
    reply_folder(request, folder);
}

static void on_rmdir(fuse_req_t request, fuse_ino_t inode, const char *name)
{
    struct mount *mount = fuse_req_userdata(request);
    struct folder *folder = find_folder(mount, folder_of(mount, inode), name, true);
    int error = !folder                          ? ENOENT
                : !*folder->path                 ? EACCES
                : folder_is_empty(mount, folder) ? 0
                                                 : ENOTEMPTY;
    if (!error)
        folder->made_here = false;
    fuse_reply_err(request, error);
}

/* File managers copy nothing to a place that has no room. The server's is not known. */
static void on_statfs(fuse_req_t request, fuse_ino_t inode)
{
    enum {
        BLOCK_SIZE = 4096,
        BLOCKS = 256 * 1024,
        LONGEST_NAME = 255,
    };
    (void)inode;
    fuse_reply_statfs(request, &(struct statvfs){.f_bsize = BLOCK_SIZE,
                                                 .f_frsize = BLOCK_SIZE,
                                                 .f_blocks = BLOCKS,
                                                 .f_bfree = BLOCKS,
                                                 .f_bavail = BLOCKS,
                                                 .f_namemax = LONGEST_NAME});
}

void add_folder_operations(struct fuse_lowlevel_ops *operations)
{
    operations->lookup = on_lookup;
    operations->forget = on_forget;
    operations->getattr = on_getattr;
    operations->access = on_access;
    operations->mkdir = on_mkdir;
    operations->rmdir = on_rmdir;
    operations->statfs = on_statfs;
}
