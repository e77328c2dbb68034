/*
 * Renaming and removing. Programs save by writing a new file and renaming it over the old, perhaps
 * after moving that aside as a backup. All of that must change one disk, and keep its history.
 */
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "draft.h"
#include "mount.h"

struct renaming {
    struct mount *mount;
    pid_t caller;
    struct node *source, *target; /* the target is NULL if its name is free */
    fuse_ino_t folder;
    const char *name;
};

/* The caller frees `content->data`, whatever the result. */
static int read_content(struct mount *mount, struct node *node, struct hr_writer *content)
{
    if (node->file >= 0)
        return spool_read_file(node->copy ? &node->copy->spool : &node->draft, content,
                               &(struct stat){0});
    struct hr_span image = {0};
    int error = view_read(mount, node, &image);
    *content = growing_writer();
    hr_put_span(content, image);
    return error;
}

static int pour(const struct renaming *renaming, struct node *into)
{
    struct hr_writer content;
    int error = read_content(renaming->mount, renaming->source, &content);
    if (!error)
        error = node_replace(renaming->mount, into, hr_written(&content), renaming->caller);
    free(content.data);
    return error;
}

static void forget_draft(struct node *draft)
{
    if (!draft)
        return;
    draft->nameless = true;
    if (draft->draft.folder)
        draft_set_waiting(&draft->draft, false);
}

/* A temporary file with an image's name was imported before its purpose was known. */
static void bin_newborn(struct mount *mount, struct node *node)
{
    json_auto_t *binned = ASK(mount->session.server, "DELETE", .disk = node->disk);
    if (binned)
        advise("The disk \"%s\" was only a temporary file, and is now in the bin.",
               text_field(binned, "name"));
    node->nameless = true;
}

static int replace_disk(const struct renaming *renaming)
{
    struct node *source = renaming->source, *target = renaming->target;
    bool own = target->writers && target->writer == renaming->caller;
    if (!own && !node_is_writable(renaming->mount, target))
        return EACCES;
    if (source->disk && (!source->newborn || source->copy))
        return EPERM;
    int error = pour(renaming, target);
    if (error) {
        node_note_close(renaming->mount, target);
        return error;
    }
    /* The only other trace of this content is about to go, so it must not wait in memory. */
    spool_sync_file(&target->copy->spool);
    if (source->disk) {
        bin_newborn(renaming->mount, source);
    } else {
        forget_draft(source);
        node_succeed(source, target);
    }
    node_note_close(renaming->mount, target);
    return 0;
}

static int rename_draft(const struct renaming *renaming)
{
    struct node *draft = renaming->source;
    forget_draft(renaming->target);
    free(draft->draft_name);
    draft->draft_name = copy_text(renaming->name);
    draft->folder = renaming->folder;
    draft_rename(&draft->draft, renaming->name);
    node_note_write(draft);
    node_note_close(renaming->mount, draft);
    return 0;
}

/* The backup is a local copy, and the disk stays where it is. */
static int back_up_disk(const struct renaming *renaming)
{
    struct node *backup;
    int error = node_new_draft(renaming->mount, renaming->folder, renaming->name, &backup);
    if (error)
        return error;
    error = pour(renaming, backup);
    forget_draft(error ? backup : renaming->target);
    return error;
}

static int rename_disk(const struct renaming *renaming)
{
    const struct node *node = renaming->source;
    if (renaming->target)
        return EEXIST;
    if (renaming->folder != node->folder || !node->extension ||
        strcasecmp(strrchr(renaming->name, '.') + 1, node->extension) != 0)
        return EINVAL;
    if (!session_is_online(&renaming->mount->session))
        return EIO;
    char *name = disk_name_of(renaming->name);
    json_auto_t *renamed =
        ASK(renaming->mount->session.server, "PATCH", node->disk, .query = PAIRS({"name", name}));
    free(name);
    return renamed ? 0 : EPERM;
}

static int carry_out(const struct renaming *renaming)
{
    if (!renaming->source)
        return ENOENT;
    if (renaming->source == renaming->target)
        return 0;
    if (renaming->target && renaming->target->disk)
        return replace_disk(renaming);
    if (!renaming->source->disk)
        return rename_draft(renaming);
    return is_image_name(renaming->name) ? rename_disk(renaming) : back_up_disk(renaming);
}

static void on_rename(fuse_req_t request, fuse_ino_t folder, const char *name,
                      fuse_ino_t new_folder, const char *new_name, unsigned flags)
{
    struct mount *mount = fuse_req_userdata(request);
    /* The kernel has seen to RENAME_NOREPLACE. */
    if (flags & ~(unsigned)RENAME_NOREPLACE || folder == FOLDER_AS || new_folder == FOLDER_AS) {
        fuse_reply_err(request, EINVAL);
        return;
    }
    struct renaming renaming = {mount, fuse_req_ctx(request)->pid, .folder = new_folder,
                                .name = new_name};
    renaming.source = find_file(mount, folder, name);
    renaming.target = find_file(mount, new_folder, new_name);
    struct node *old_name = find_draft(mount, folder, name);
    bool imported = old_name && old_name->successor;
    int error = carry_out(&renaming);
    if (!error && imported)
        forget_draft(old_name);
    fuse_reply_err(request, error);
}

/* A stray `rm -r` must not empty the library. */
static void on_unlink(fuse_req_t request, fuse_ino_t folder, const char *name)
{
    struct node *node = find_file(fuse_req_userdata(request), folder, name);
    if (node && node->disk)
        complain("%s is not removed: only 'hubring delete' deletes a disk", name);
    else
        forget_draft(node);
    fuse_reply_err(request, !node ? ENOENT : node->disk ? EPERM : 0);
}

void add_renaming_operations(struct fuse_lowlevel_ops *operations)
{
    operations->rename = on_rename;
    operations->unlink = on_unlink;
}
