/* New files: temporary ones, which end up renamed over a disk, and images, which are imported. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "draft.h"
#include "mount.h"

int node_new_draft(struct mount *mount, fuse_ino_t folder, const char *name, struct node **result)
{
    struct spool draft;
    if (!draft_create(&draft, mount->session.server, name))
        return EIO;
    int file = open(draft.file, O_RDWR | O_CLOEXEC);
    if (file < 0) {
        int error = errno;
        spool_remove(&draft);
        return error;
    }
    struct node *node = *result = node_new(mount, folder);
    node->draft = draft;
    node->draft_name = copy_text(name);
    node->file = file;
    return 0;
}

void node_succeed(struct node *draft, struct node *disk)
{
    draft->successor = disk;
    disk->references++;
    disk->readers += draft->readers;
    disk->writers += draft->writers;
    if (draft->writers)
        disk->writer = draft->writer;
    draft->readers = draft->writers = 0;
    draft->import_due = NEVER;
    close(draft->file);
    draft->file = -1;
    spool_remove(&draft->draft);
}

static bool is_candidate(const struct node *node)
{
    struct stat status;
    return node->draft_changed && !node->nameless && is_image_name(node->draft_name) &&
           fstat(node->file, &status) == 0 && status.st_size > 0;
}

void node_import(struct mount *mount, struct node *draft)
{
    draft->import_due = NEVER;
    if (!is_candidate(draft))
        return;
    bool later = true;
    json_auto_t *disk = NULL;
    if (session_is_online(&mount->session))
        disk = draft_import(&draft->draft, mount->session.server, &later);
    if (disk) {
        struct node *node = node_for_disk(mount, FOLDER_ROOT, disk);
        node->newborn = true;
        view_measure(mount, node);
        node_succeed(draft, node);
        return;
    }
    draft->draft_changed = later;
    draft->import_due = later ? now() + RETRY_MS : NEVER;
    draft_set_waiting(&draft->draft, later);
}
