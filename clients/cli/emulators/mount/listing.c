/* Reading a folder. Its disks come a page to a request, so that a long list holds up nobody. */
#include <errno.h>
#include <string.h>

#include "lookup.h"
#include "names.h"
#include "operations.h"

#define UNKNOWN_INODE UINT32_MAX
#define DISKS_A_PAGE "200"

struct listing {
    struct mount *mount;
    const struct folder *folder;
    fuse_req_t request;
    struct hr_writer entries; /* an entry's offset is where the next one starts */
    json_t *next;             /* the API's cursor */
    bool complete;
};

static void add_entry(struct listing *listing, const char *name, mode_t kind)
{
    const struct stat status = {.st_ino = UNKNOWN_INODE, .st_mode = kind};
    size_t size = fuse_add_direntry(listing->request, NULL, 0, name, NULL, 0);
    char *room = (char *)hr_reserve(&listing->entries, size);
    fuse_add_direntry(listing->request, room, size, name, &status, (off_t)listing->entries.size);
}

static void add_disk(struct listing *listing, const json_t *disk)
{
    char *name = file_name_of(disk, listing->folder->format);
    if (name)
        add_entry(listing, name, S_IFREG);
    free(name);
}

/* Folders match in any case, so one that the library calls "as" can be reached as "AS". */
static void add_folder(struct listing *listing, const char *name)
{
    bool hidden = listing->folder == &listing->mount->top && strcmp(name, AS_NAME) == 0;
    add_entry(listing, hidden ? "AS" : name, S_IFDIR);
}

/* Brings the mount's folders in this one up to date. False if the server refuses. */
static bool refresh_folders(struct mount *mount, const struct folder *parent)
{
    json_auto_t *answer =
        SESSION_ASK(&mount->session, .path = "/folders", .query = PAIRS({"folder", parent->path}));
    if (!answer)
        return !mount->session.online || session_was_refused(&mount->session);
    const json_t *item;
    foreach (item, field(answer, "folders")) {
        char *path = path_in(parent, text_field(item, "name"));
        struct folder *folder = folder_at(mount, parent->format, path, true);
        free(folder->path); /* the library's spelling */
        folder->path = path;
        folder->has_disks = true;
        folder->checked = mount_changes(mount);
    }
    return true;
}

static void add_folders(struct listing *listing)
{
    struct mount *mount = listing->mount;
    for (const struct folder *folder = mount->folders; folder; folder = folder->next) {
        const char *name = path_below(folder->path, listing->folder->path);
        bool listed = mount->show_folders && folder->has_disks &&
                      (!mount->session.online || folder->checked == mount_changes(mount));
        if (name && !strchr(name, '/') && (folder->made_here || listed) &&
            folder_at(mount, listing->folder->format, folder->path, false) == folder)
            add_folder(listing, name);
    }
}

static bool begin(struct listing *listing)
{
    struct mount *mount = listing->mount;
    const struct folder *folder = listing->folder;
    listing->entries.size = 0;
    json_decref(listing->next);
    listing->next = NULL;
    add_entry(listing, ".", S_IFDIR);
    add_entry(listing, "..", S_IFDIR);
    listing->complete = folder == &mount->as;
    if (listing->complete) {
        const json_t *container;
        foreach (container, mount->containers)
            add_entry(listing, text_field(container, "name"), S_IFDIR);
        return true;
    }
    if (folder == &mount->top)
        add_entry(listing, AS_NAME, S_IFDIR);
    if (session_is_online(&mount->session) && mount->show_folders &&
        !refresh_folders(mount, folder))
        return false;
    add_folders(listing);

    listing->complete = !mount->session.online;
    const struct node *node;
    LIST_FOREACH (node, &mount->nodes, of_all) {
        if (node->named && node->folder == folder && !node->became)
            add_entry(listing, node->name, S_IFREG);
        else if (listing->complete && node_is_in(mount, node, folder))
            add_disk(listing, node->disk);
    }
    return true;
}

static bool add_page(struct listing *listing)
{
    const struct folder *folder = listing->folder;
    const struct pair *query =
        PAIRS({"limit", DISKS_A_PAGE}, {"after", json_string_value(listing->next)},
              {"folder", shows_all_disks(listing->mount, folder) ? NULL : folder->path},
              {"format", folder->format});
    json_auto_t *page = SESSION_ASK(&listing->mount->session, .path = "/disks", .query = query);
    if (!page)
        return false;
    const json_t *disk;
    foreach (disk, field(page, "disks")) {
        add_disk(listing, disk);
        remember_listed(listing->mount, disk);
    }
    json_decref(listing->next);
    listing->next = json_incref(field(page, "next"));
    listing->complete = !json_is_string(listing->next);
    return true;
}

static struct listing *listing_of(const struct fuse_file_info *file)
{
    return (struct listing *)(uintptr_t)file->fh; /* NOLINT(performance-no-int-to-ptr) */
}

static void on_opendir(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct listing *listing = allocate(1, sizeof *listing);
    *listing = (struct listing){mount, folder_of(mount, inode), .entries = growing_writer()};
    file->fh = (uintptr_t)listing;
    if (fuse_reply_open(request, file) != 0)
        free(listing);
}

/* The kernel passes over an entry that is cut off, and asks for it again. */
static void on_readdir(fuse_req_t request, fuse_ino_t inode, size_t size, off_t offset,
                       struct fuse_file_info *file)
{
    struct listing *listing = listing_of(file);
    (void)inode;
    listing->request = request;
    bool good = offset > 0 || begin(listing);
    while (good && !listing->complete && (size_t)offset >= listing->entries.size)
        good = add_page(listing);
    if (good)
        reply_part(request, hr_written(&listing->entries), offset, size);
    else
        fuse_reply_err(request, EIO);
}

static void on_releasedir(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct listing *listing = listing_of(file);
    (void)inode;
    json_decref(listing->next);
    free(listing->entries.data);
    free(listing);
    fuse_reply_err(request, 0);
}

void add_listing_operations(struct fuse_lowlevel_ops *operations)
{
    operations->opendir = on_opendir;
    operations->readdir = on_readdir;
    operations->releasedir = on_releasedir;
}
