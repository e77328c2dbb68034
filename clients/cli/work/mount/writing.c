/* A file's working copy, from the first writer until the server has everything. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "draft.h"
#include "mount.h"
#include "placeholders.h"

/* The server could not tell during an outage that the disk is taken in another format. */
static bool is_taken_here(const struct mount *mount, const struct node *node)
{
    uint64_t number = (uint64_t)number_field(node->disk, "id");
    for (const struct copy *copy = mount->session.copies; copy; copy = copy->next)
        if (copy != node->copy && copy->number == number && !copy->astray)
            return true;
    return false;
}

bool node_is_writable(const struct mount *mount, const struct node *node)
{
    return !node->disk ||
           !(node->writers || flag_field(node->disk, "protected") || is_taken_here(mount, node));
}

static int errno_of(const struct mount *mount, const struct node *node, int status)
{
    if (status != HUBRING_IO_ERROR)
        complain("%s is not opened for writing: %s", text_field(node->disk, "name"),
                 hubring_message(mount->session.client));
    if (status == HUBRING_BUSY || status == HUBRING_DENIED)
        return EACCES;
    return status == HUBRING_NO_DISK ? ENOENT : EIO;
}

static int open_copy(struct mount *mount, struct node *node)
{
    char *file_name =
        plain_file_name(text_field(node->disk, "name"), node->extension ? node->extension : "dsk");
    struct copy_source source = {
        node->disk,    folder_format(mount, node->folder), file_name,
        HUBRING_WRITE, hr_written(&node->view.image),      node->view.revision};
    int status = copy_open(&mount->session, &source, &node->copy);
    free(file_name);
    if (status)
        return errno_of(mount, node, status);
    node->taken_at = node->copy->revision;
    return 0;
}

int node_take(struct mount *mount, struct node *node)
{
    if (node->file >= 0)
        return 0;
    int error = node->copy ? 0 : open_copy(mount, node);
    if (error)
        return error;
    node->view.opened = now();
    node->file = open(node->copy->spool.file, O_RDWR | O_CLOEXEC);
    return node->file < 0 ? errno : 0;
}

int node_take_for(struct mount *mount, struct node *node, pid_t thread)
{
    int error = node_take(mount, node);
    return error ? error : picture_before_write(mount, node, thread);
}

void node_note_write(struct node *node)
{
    if (node->copy) {
        copy_note_write(node->copy);
        return;
    }
    node->draft_changed = true;
    node->import_due = NEVER;
    draft_set_waiting(&node->draft, false);
}

void node_note_close(struct mount *mount, struct node *node)
{
    if (node->writers)
        return;
    if (node->copy) {
        copy_note_close(node->copy);
        copy_offer(node->copy);
    } else if (!node->disk) {
        node_import(mount, node);
    }
}

int node_replace(struct mount *mount, struct node *node, struct hr_span content, pid_t thread)
{
    int error = node_take_for(mount, node, thread);
    if (error)
        return error;
    error = spool_write_file(node->copy ? &node->copy->spool : &node->draft, content);
    node_note_write(node);
    return error;
}

/* The emulator's own bytes stay in view: converting again might move things about under it. */
void node_retire(struct mount *mount, struct node *node)
{
    struct copy *copy = node->copy;
    struct hr_writer image = {0};
    if (copy->state == COPY_SENT && !copy->astray && !copy->retouched &&
        spool_read_file(&copy->spool, &image, &(struct stat){0}) == 0)
        view_set(mount, node, hr_written(&image), copy->revision);
    free(image.data);
    if (node->file >= 0)
        close(node->file);
    picture_note_sent(mount, node);
    node->author = 0;
    node->file = -1;
    node->copy = NULL;
    copy_close(copy);
}
