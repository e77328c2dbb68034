/*
 * Renaming and removing. Programs save by writing a new file and renaming it over the old, perhaps
 * after moving that aside as a backup. All of that must change one disk, and keep its history.
 */
#include <errno.h>
#include <string.h>

#include "images.h"
#include "last_seen.h"
#include "lookup.h"
#include "names.h"
#include "new_file.h"
#include "operations.h"
#include "writing.h"

enum {
    HIDDEN_MS = 10000
};

struct renaming {
    struct mount *mount;
    pid_t caller;
    struct node *source, *target; /* the target is NULL if its name is free */
    struct folder *from, *folder;
    const char *name;
};

static int copy_content(const struct renaming *renaming, struct node *into)
{
    struct node *source = renaming->source;
    struct hr_writer file = {0};
    struct hr_span content = {0};
    int error = source->file >= 0 ? spool_read_file(node_spool(source), &file, &(struct stat){0})
                                  : image_read(renaming->mount, source, &content);
    if (file.data)
        content = hr_written(&file);
    if (!error)
        error = node_replace(renaming->mount, into, renaming->caller, content);
    free(file.data);
    return error;
}

/* Says why the server has refused. */
static int change_library(struct mount *mount, struct request request)
{
    if (session_is_online(&mount->session) && session_send(&mount->session, request))
        return 0;
    complain("%s", mount->session.reply.message);
    return !mount->session.online                      ? EIO
           : reply_is(&mount->session.reply, "EXISTS") ? EEXIST
                                                       : EPERM;
}

/* A temporary file with an image's name was imported before its purpose was known. */
static void delete_temporary(struct mount *mount, struct node *node)
{
    if (change_library(mount, (struct request){"DELETE", .disk = node_disk(node)}) == 0)
        advise("The disk \"%s\" was only a temporary file, and is now in the bin.",
               text_field(node_disk(node), "name"));
    node_unname(mount, node);
}

static int replace_disk(const struct renaming *renaming)
{
    struct node *source = renaming->source, *target = renaming->target;
    target->hidden_until = 0;
    bool own = target->writers && target->writer == renaming->caller;
    if (!own && !node_is_writable(renaming->mount, target))
        return EACCES;
    if (source->record && (!source->imported_here || source->copy))
        return EPERM;
    int error = copy_content(renaming, target);
    if (error) {
        node_note_close(renaming->mount, target);
        return error;
    }
    /* The only other trace of this content is about to go, so it must not wait in memory. */
    spool_sync_file(&target->copy->spool);
    if (source->record) {
        delete_temporary(renaming->mount, source);
    } else {
        node_remove(renaming->mount, source);
        node_become(source, target);
    }
    node_note_close(renaming->mount, target);
    return 0;
}

static int rename_new_file(const struct renaming *renaming)
{
    struct node *file = renaming->source;
    if (!new_file_set_name(&file->spool, renaming->folder->path, renaming->name))
        return EIO;
    node_remove(renaming->mount, renaming->target);
    node_set_name(renaming->mount, file, renaming->folder, renaming->name);
    file->changed = true;
    node_note_close(renaming->mount, file);
    return 0;
}

static void hide_disk(struct mount *mount, struct node *node)
{
    node->hidden_until = now() + HIDDEN_MS;
    node_activate(mount, node);
}

/* The backup is a local copy, and the disk stays where it is. */
static int back_up_disk(const struct renaming *renaming)
{
    struct mount *mount = renaming->mount;
    struct node *backup;
    int error = node_create(mount, renaming->folder, renaming->name, &backup);
    if (!error)
        error = copy_content(renaming, backup);
    node_remove(mount, error ? backup : renaming->target);
    if (error && renaming->target)
        node_set_name(mount, renaming->target, renaming->folder, renaming->name);
    if (!error && mount->relay)
        hide_disk(mount, renaming->source);
    return error;
}

/* A disk that only moves keeps its name, which may differ from that of the file that made it. */
static int rename_disk(const struct renaming *renaming, const char *old_name)
{
    const struct node *node = renaming->source;
    bool moves = renaming->from != renaming->folder,
         renames = strcmp(old_name, renaming->name) != 0;
    if (renaming->target)
        return EEXIST;
    if (renaming->folder->format != renaming->from->format ||
        (renames && !has_extension(renaming->name, extension_of(node_disk(node), node->format))))
        return EINVAL;
    char *name = renames ? disk_name_of(renaming->mount, renaming->name) : NULL;
    const struct pair *query =
        PAIRS({"name", name}, {"folder", moves ? renaming->folder->path : NULL});
    int error =
        change_library(renaming->mount, (struct request){"PATCH", node_disk(node), .query = query});
    free(name);
    return error;
}

static int rename_file(struct renaming *renaming, const char *old_name)
{
    struct mount *mount = renaming->mount;
    int error = find_file(mount, renaming->from, old_name, &renaming->source);
    if (error || find_any_file(mount, renaming->folder, renaming->name, &renaming->target) == EIO)
        return error ? error : EIO;
    if (renaming->source == renaming->target)
        return 0;
    if (!renaming->source->record && !(renaming->target && renaming->target->record))
        return rename_new_file(renaming);
    if (renaming->target && renaming->target->record)
        error = replace_disk(renaming);
    else
        error = is_image_name(mount, renaming->name) ? rename_disk(renaming, old_name)
                                                     : back_up_disk(renaming);
    if (!error)
        node_remove(mount, node_named(mount, renaming->from, old_name));
    return error;
}

static int rename_folder(const struct renaming *renaming, struct folder *source)
{
    struct mount *mount = renaming->mount;
    struct folder *target = find_folder(mount, renaming->folder, renaming->name, true);
    if (!*source->path || source->format != renaming->folder->format)
        return EINVAL;
    if (target && target != source && (!*target->path || !folder_is_empty(mount, target)))
        return ENOTEMPTY;
    char *from = copy_text(source->path), *to = path_in(mount, renaming->folder, renaming->name);
    const struct request request = {"PATCH", .path = "/folders",
                                    .query = PAIRS({"folder", from}, {"to", to})};
    int error = folder_has_disks(mount, source) ? change_library(mount, request) : 0;
    if (!error)
        folders_rename(mount, from, to);
    struct node *node;
    LIST_FOREACH (node, &mount->nodes, of_all) {
        bool waiting = new_file_is_waiting(&node->spool);
        if (!error && node->spool.folder && node->named &&
            new_file_set_name(&node->spool, node->folder->path, node->name))
            new_file_set_waiting(&node->spool, waiting);
    }
    free(from);
    free(to);
    return error;
}

static void on_rename(fuse_req_t request, fuse_ino_t parent, const char *name,
                      fuse_ino_t new_parent, const char *new_name, unsigned flags)
{
    struct mount *mount = fuse_req_userdata(request);
    struct renaming renaming = {mount, caller_of(request), .from = folder_of(mount, parent),
                                .folder = folder_of(mount, new_parent), .name = new_name};
    /* The kernel has seen to RENAME_NOREPLACE. */
    if (flags & ~(unsigned)RENAME_NOREPLACE || renaming.from == &mount->as ||
        renaming.folder == &mount->as) {
        fuse_reply_err(request, EINVAL);
        return;
    }
    struct folder *folder = find_folder(mount, renaming.from, name, false);
    int error = folder ? rename_folder(&renaming, folder) : rename_file(&renaming, name);
    renaming.from->made_here |= !error; /* it stays, even if its last disk has left */
    fuse_reply_err(request, error);
}

/* A stray `rm -r` must not empty the library. */
static void on_unlink(fuse_req_t request, fuse_ino_t parent, const char *name)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node;
    int error = find_file(mount, folder_of(mount, parent), name, &node);
    if (!error && node->record) {
        complain("%s is not removed: only 'hubring delete' deletes a disk", name);
        if (mount->relay && node_is_writable(mount, node))
            hide_disk(mount, node);
        else
            error = EPERM;
    } else if (!error) {
        node_remove(mount, node);
    }
    fuse_reply_err(request, error);
}

void add_renaming_operations(struct fuse_lowlevel_ops *operations)
{
    operations->rename = on_rename;
    operations->unlink = on_unlink;
}
