/* Reading a folder. Its disks come a page to a request, so that a long list holds up nobody. */
#include <errno.h>
#include <string.h>

#include "images.h"
#include "lookup.h"
#include "names.h"
#include "operations.h"

#define UNKNOWN_INODE UINT32_MAX
#define DISKS_A_PAGE "200"
#define BRIEF_DISKS_A_PAGE "1000"

struct entry {
    char *name;
    mode_t kind;
    json_t *disk;      /* until the entry has been given out with its attributes... */
    long long changes; /* ...which hold for this count of changes */
};

struct listing {
    struct mount *mount;
    const struct folder *folder;
    struct entry *entries; /* an entry's offset is the index of the next */
    size_t count, room;
    json_t *next; /* the API's cursor */
    bool complete;
};

static struct entry *add_entry(struct listing *listing, const char *name, mode_t kind)
{
    if (listing->count == listing->room) {
        listing->room = 2 * listing->room + 1;
        listing->entries = reallocate(listing->entries, listing->room * sizeof *listing->entries);
    }
    struct entry *entry = &listing->entries[listing->count++];
    *entry = (struct entry){copy_text(name), .kind = kind};
    return entry;
}

static void clear(struct listing *listing)
{
    while (listing->count) {
        struct entry *entry = &listing->entries[--listing->count];
        free(entry->name);
        json_decref(entry->disk);
    }
    json_decref(listing->next);
    listing->next = NULL;
}

/* NULL for a disk that the folder's container does not hold. */
static struct entry *add_disk(struct listing *listing, const json_t *disk)
{
    char *name = file_name_of(listing->mount, disk, listing->folder->format);
    struct entry *entry = name ? add_entry(listing, name, S_IFREG) : NULL;
    free(name);
    return entry;
}

static void add_folder(struct listing *listing, const char *name)
{
    char *shown = folder_name_of(listing->mount, listing->folder, name);
    add_entry(listing, shown, S_IFDIR);
    free(shown);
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
        char *path = path_of_child(parent, text_field(item, "name"));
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
    clear(listing);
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
            add_disk(listing, node_disk(node));
    }
    return true;
}

static bool add_page(struct listing *listing)
{
    const struct folder *folder = listing->folder;
    bool brief = !folder->format; /* otherwise the disks' "formats" are needed */
    const struct pair *query =
        PAIRS({"limit", brief ? BRIEF_DISKS_A_PAGE : DISKS_A_PAGE},
              {"brief", brief ? "true" : NULL}, {"after", json_string_value(listing->next)},
              {"folder", shows_all_disks(listing->mount, folder) ? NULL : folder->path},
              {"format", folder->format});
    json_auto_t *page = SESSION_ASK(&listing->mount->session, .path = "/disks", .query = query);
    if (!page)
        return false;
    const json_t *disk;
    foreach (disk, field(page, "disks")) {
        struct entry *entry = add_disk(listing, disk);
        bool sized = !folder->format || field_is(disk, "container", folder->format);
        if (entry && sized && listing->mount->relay) {
            entry->disk = json_incref((json_t *)disk);
            entry->changes = mount_changes(listing->mount);
        } else {
            remember_listed(listing->mount, disk);
        }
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
    *listing = (struct listing){mount, .folder = folder_of(mount, inode)};
    file->fh = (uintptr_t)listing;
    if (fuse_reply_open(request, file) != 0)
        free(listing);
}

/* The node whose attributes can go with the entry, with no further word to the server. Or NULL. */
static struct node *take_node(const struct listing *listing, struct entry *entry)
{
    struct mount *mount = listing->mount;
    json_auto_t *disk = entry->disk;
    entry->disk = NULL;
    if (!disk || entry->changes != mount_changes(mount))
        return NULL;
    struct node *node = node_for_disk(mount, listing->folder->format, disk);
    return !node->copy && !node_is_hidden(node) && image_measure(mount, node) ? node : NULL;
}

static size_t size_of(fuse_req_t request, const struct listing *listing, size_t index)
{
    const char *name = listing->entries[index].name;
    return listing->mount->relay ? fuse_add_direntry_plus(request, NULL, 0, name, NULL, 0)
                                 : fuse_add_direntry(request, NULL, 0, name, NULL, 0);
}

static void put_entry(fuse_req_t request, const struct listing *listing, size_t index,
                      struct hr_writer *reply)
{
    struct entry *entry = &listing->entries[index];
    struct fuse_entry_param known = cached_entry(listing->mount);
    known.attr = (struct stat){.st_ino = UNKNOWN_INODE, .st_mode = entry->kind};
    struct node *node = take_node(listing, entry);
    if (node) {
        known.ino = (uintptr_t)node;
        describe_node(node, &known.attr);
        node->references++;
    }
    size_t size = size_of(request, listing, index);
    char *room = (char *)hr_reserve(reply, size);
    if (listing->mount->relay)
        fuse_add_direntry_plus(request, room, size, entry->name, &known, (off_t)index + 1);
    else
        fuse_add_direntry(request, room, size, entry->name, &known.attr, (off_t)index + 1);
}

static void on_readdir(fuse_req_t request, fuse_ino_t inode, size_t size, off_t offset,
                       struct fuse_file_info *file)
{
    struct listing *listing = listing_of(file);
    (void)inode;
    bool good = offset > 0 || begin(listing);
    while (good && !listing->complete && (size_t)offset >= listing->count)
        good = add_page(listing);
    if (!good) {
        fuse_reply_err(request, EIO);
        return;
    }
    struct hr_writer reply = growing_writer();
    for (size_t i = (size_t)offset;
         i < listing->count && reply.size + size_of(request, listing, i) <= size; i++)
        put_entry(request, listing, i, &reply);
    fuse_reply_buf(request, (const char *)reply.data, reply.size);
    free(reply.data);
}

static void on_releasedir(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct listing *listing = listing_of(file);
    (void)inode;
    clear(listing);
    free(listing->entries);
    free(listing);
    fuse_reply_err(request, 0);
}

void add_listing_operations(struct fuse_lowlevel_ops *operations, bool with_attributes)
{
    operations->opendir = on_opendir;
    *(with_attributes ? &operations->readdirplus : &operations->readdir) = on_readdir;
    operations->releasedir = on_releasedir;
}
