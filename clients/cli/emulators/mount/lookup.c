#include "lookup.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "images.h"
#include "names.h"

bool shows_all_disks(const struct mount *mount, const struct folder *folder)
{
    return !mount->show_folders && !*folder->path;
}

static bool is_present(const struct mount *mount, const struct node *node,
                       const struct folder *folder)
{
    return node->record && node->named && !node->gone && !(node->copy && node->copy->diverged) &&
           (shows_all_disks(mount, folder) ||
            compare_paths(text_field(node_disk(node), "folder"), folder->path) == 0);
}

bool node_is_in(const struct mount *mount, const struct node *node, const struct folder *folder)
{
    return node->format == folder->format && is_present(mount, node, folder);
}

static struct node *find_seen_disk(struct mount *mount, const struct folder *folder,
                                   const char *name)
{
    struct node *node;
    LIST_FOREACH (node, &mount->nodes, of_all)
        if (node_is_in(mount, node, folder) &&
            strcasecmp(text_field(node_disk(node), "name"), name) == 0)
            break;
    return node;
}

static void drop_stale_listed(struct mount *mount)
{
    if (mount->listed_at != mount_changes(mount))
        json_object_clear(mount->listed);
    mount->listed_at = mount_changes(mount);
}

void remember_listed(struct mount *mount, const json_t *disk)
{
    char *text = json_dumps(disk, JSON_COMPACT); /* which is far smaller */
    drop_stale_listed(mount);
    json_object_set_new(mount->listed, text_field(disk, "name"), json_string(text));
    free(text);
}

static json_t *ask_for_disk(struct mount *mount, const char *name)
{
    struct session *session = &mount->session;
    if ((!session->online || has_field(mount->listed, name)) && !session_is_online(session))
        return NULL;
    drop_stale_listed(mount);
    if (has_field(mount->listed, name))
        return json_loads(text_field(mount->listed, name), 0, NULL);
    return SESSION_ASK(session, .path = "/lookup", .query = PAIRS({"name", name}));
}

static int find_disk(struct mount *mount, const struct folder *folder, const char *name,
                     struct node **node)
{
    struct session *session = &mount->session;
    json_auto_t *disk = ask_for_disk(mount, name);
    if (!disk && session->online)
        return session_was_refused(session) || reply_is(&session->reply, "BAD_REQUEST") ? ENOENT
                                                                                        : EIO;
    *node = disk ? node_for_disk(mount, folder->format, disk) : find_seen_disk(mount, folder, name);
    if (disk && (*node)->copy && node_check(mount, *node))
        *node = node_for_disk(mount, folder->format, disk); /* another, if that has diverged */
    return *node && node_is_in(mount, *node, folder) ? 0 : ENOENT;
}

/* A program that made "GAME.DVZ" may go on calling it so, although it is listed as "GAME.dsk". */
static struct node *find_new_file(struct mount *mount, const struct folder *folder,
                                  const char *name)
{
    struct node *file = node_named(mount, folder, name), *disk = file ? file->became : NULL;
    if (!disk)
        return file;
    (void)node_check(mount, disk);
    node_refresh(mount, disk);
    if (is_present(mount, disk, folder))
        return disk;
    node_unname(mount, file);
    return NULL;
}

int find_any_file(struct mount *mount, const struct folder *folder, const char *name,
                  struct node **node)
{
    int error = 0;
    if (!(*node = find_new_file(mount, folder, name))) {
        char *disk_name = folder == &mount->as ? NULL : disk_name_of(mount, name);
        error = disk_name ? find_disk(mount, folder, disk_name, node) : ENOENT;
        free(disk_name);
        if (!error && !has_extension(name, extension_of(node_disk(*node), folder->format)))
            error = ENOENT;
    }
    if (!error && !image_measure(mount, *node))
        error = EIO;
    if (error)
        *node = NULL;
    return error;
}

int find_file(struct mount *mount, const struct folder *folder, const char *name,
              struct node **node)
{
    int error = find_any_file(mount, folder, name, node);
    if (error || !node_is_hidden(*node))
        return error;
    *node = NULL;
    return ENOENT;
}

struct node *find_hidden_disk(struct mount *mount, const struct folder *folder, const char *name)
{
    struct node *node;
    LIST_FOREACH (node, &mount->active, of_active)
        if (node_is_hidden(node))
            break;
    bool found = node && find_any_file(mount, folder, name, &node) == 0;
    return found && node_is_hidden(node) ? node : NULL;
}

static bool ask_for_disks(struct mount *mount, const char *path, bool otherwise)
{
    json_auto_t *page =
        SESSION_ASK(&mount->session, .path = "/disks",
                    .query = PAIRS({"folder", path}, {"subfolders", "true"}, {"limit", "1"}));
    return page ? count_field(page, "disks") > 0 : otherwise;
}

bool folder_has_disks(struct mount *mount, struct folder *folder)
{
    if (session_is_online(&mount->session) && folder->checked != mount_changes(mount)) {
        folder->has_disks = ask_for_disks(mount, folder->path, folder->has_disks);
        folder->checked = mount->session.online ? mount_changes(mount) : 0;
    }
    return folder->has_disks;
}

bool folder_is_empty(struct mount *mount, struct folder *folder)
{
    for (const struct folder *other = mount->folders; other; other = other->next)
        if (other->made_here && path_below(other->path, folder->path))
            return false;
    const struct node *node;
    LIST_FOREACH (node, &mount->nodes, of_all)
        if (node->named && node->folder == folder && !node->became)
            return false;
    return !folder_has_disks(mount, folder);
}

struct folder *find_folder(struct mount *mount, const struct folder *parent, const char *name,
                           bool search)
{
    if (parent == &mount->top && (mount->relay ? strcasecmp : strcmp)(name, AS_NAME) == 0)
        return &mount->as;
    if (parent == &mount->as) {
        const json_t *container = container_named(mount, name);
        return container ? folder_at(mount, text_field(container, "name"), "", true) : NULL;
    }
    char *path = path_in(mount, parent, name);
    struct folder *folder = folder_at(mount, parent->format, path, false);
    if (!folder && search && mount->show_folders && ask_for_disks(mount, path, false))
        folder = folder_at(mount, parent->format, path, true);
    free(path);
    bool exists =
        folder && (folder->made_here || (mount->show_folders && folder_has_disks(mount, folder)));
    return exists ? folder : NULL;
}
