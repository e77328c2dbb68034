/* Requests about folders and the names in them. */
#include <errno.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "mount.h"

#define UNKNOWN_INODE UINT32_MAX

static const char as_name[] = "as";

/* 0 if there is none. */
static fuse_ino_t find_folder(const struct mount *mount, fuse_ino_t parent, const char *name)
{
    if (parent == FOLDER_ROOT && strcmp(name, as_name) == 0)
        return FOLDER_AS;
    for (size_t i = 0; parent == FOLDER_AS && i < json_array_size(mount->formats); i++)
        if (field_is(json_array_get(mount->formats, i), "name", name))
            return FOLDER_FIRST_FORMAT + i;
    return 0;
}

static void on_lookup(fuse_req_t request, fuse_ino_t parent, const char *name)
{
    struct mount *mount = fuse_req_userdata(request);
    struct fuse_entry_param entry = {.ino = find_folder(mount, parent, name)};
    struct node *node = entry.ino || parent == FOLDER_AS ? NULL : find_file(mount, parent, name);
    if (node) {
        entry.ino = inode_of(node);
        describe_node(node, &entry.attr);
        node->references += fuse_reply_entry(request, &entry) == 0;
    } else if (entry.ino) {
        describe_folder(entry.ino, &entry.attr);
        fuse_reply_entry(request, &entry);
    } else {
        fuse_reply_err(request, ENOENT);
    }
}

static void on_forget(fuse_req_t request, fuse_ino_t inode, uint64_t count)
{
    struct node *node = node_at(fuse_req_userdata(request), inode);
    if (node)
        node->references -= count;
    fuse_reply_none(request);
}

static void on_getattr(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    struct stat status;
    (void)file;
    if (node) {
        (void)refresh_node(mount, node); /* a disk in the bin can still be read */
        describe_node(node, &status);
    } else {
        describe_folder(inode, &status);
    }
    fuse_reply_attr(request, &status, 0);
}

static void on_access(fuse_req_t request, fuse_ino_t inode, int wanted)
{
    const struct mount *mount = fuse_req_userdata(request);
    const struct node *node = node_of(mount, inode);
    bool writable = node ? node_is_writable(mount, node) : inode != FOLDER_AS;
    bool refused = (wanted & W_OK && !writable) || (wanted & X_OK && node);
    fuse_reply_err(request, refused ? EACCES : 0);
}

static void add_entry(fuse_req_t request, struct hr_writer *listing, const char *name, mode_t kind)
{
    const struct stat status = {.st_ino = UNKNOWN_INODE, .st_mode = kind};
    size_t size = fuse_add_direntry(request, NULL, 0, name, NULL, 0);
    char *room = (char *)hr_reserve(listing, size);
    fuse_add_direntry(request, room, size, name, &status, (off_t)listing->size);
}

static void make_listing(fuse_req_t request, fuse_ino_t folder, struct hr_writer *listing)
{
    struct mount *mount = fuse_req_userdata(request);
    const json_t *item;
    listing->size = 0;
    add_entry(request, listing, ".", S_IFDIR);
    add_entry(request, listing, "..", S_IFDIR);
    if (folder == FOLDER_AS) {
        foreach (item, mount->formats)
            add_entry(request, listing, text_field(item, "name"), S_IFDIR);
        return;
    }
    if (folder == FOLDER_ROOT)
        add_entry(request, listing, as_name, S_IFDIR);
    json_auto_t *names = list_files(mount, folder);
    foreach (item, names)
        add_entry(request, listing, json_string_value(item), S_IFREG);
}

static struct hr_writer *listing_of(const struct fuse_file_info *file)
{
    return (struct hr_writer *)(uintptr_t)file->fh; /* NOLINT(performance-no-int-to-ptr) */
}

static void on_opendir(fuse_req_t request, fuse_ino_t folder, struct fuse_file_info *file)
{
    struct hr_writer *listing = allocate(1, sizeof *listing);
    (void)folder;
    *listing = growing_writer();
    file->fh = (uintptr_t)listing;
    if (fuse_reply_open(request, file) != 0)
        free(listing);
}

/* The kernel passes over an entry that is cut off, and asks for it again. */
static void on_readdir(fuse_req_t request, fuse_ino_t folder, size_t size, off_t offset,
                       struct fuse_file_info *file)
{
    struct hr_writer *listing = listing_of(file);
    if (offset == 0)
        make_listing(request, folder, listing);
    reply_part(request, hr_written(listing), offset, size);
}

static void on_releasedir(fuse_req_t request, fuse_ino_t folder, struct fuse_file_info *file)
{
    (void)folder;
    free(listing_of(file)->data);
    free(listing_of(file));
    fuse_reply_err(request, 0);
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
    operations->opendir = on_opendir;
    operations->readdir = on_readdir;
    operations->releasedir = on_releasedir;
    operations->statfs = on_statfs;
}
