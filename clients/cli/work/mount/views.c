/* The images that readers see. The latest few are kept, so that they outlast an outage. */
#include <errno.h>

#include "mount.h"

enum {
    IMAGES_KEPT = 32
};

static void drop_oldest_image(struct mount *mount, const struct node *spared)
{
    struct node *oldest = NULL;
    size_t count = 0;
    for (struct node *node = mount->nodes; node; node = node->next) {
        if (!node->view.image.data || node->readers || node == spared)
            continue;
        count++;
        if (!oldest || node->view.opened <= oldest->view.opened)
            oldest = node;
    }
    if (oldest && count >= IMAGES_KEPT) {
        free(oldest->view.image.data);
        oldest->view.image = (struct hr_writer){0};
    }
}

void view_set(struct mount *mount, struct node *node, struct hr_span image, uint64_t revision)
{
    free(node->view.image.data);
    node->view = (struct view){revision, image.size, growing_writer(), node->view.opened};
    hr_put_span(&node->view.image, image);
    drop_oldest_image(mount, node);
}

static void fetch(struct mount *mount, struct node *node, struct hubring_disk *disk)
{
    struct hr_span image;
    const char *format = folder_format(mount, node->folder);
    if (hubring_get_image(disk, format, &image.data, &image.size) == HUBRING_OK)
        view_set(mount, node, image, hubring_disk_info(disk)->revision);
}

static bool open_reader(struct mount *mount, const struct node *node, struct hubring_disk **disk)
{
    uint64_t number = (uint64_t)number_field(node->disk, "id");
    return hubring_open_number(mount->session.client, number, 0, HUBRING_READ, disk) == HUBRING_OK;
}

void view_measure(struct mount *mount, struct node *node)
{
    struct hubring_disk *disk;
    if (node->copy || node->view.revision >= (uint64_t)number_field(node->disk, "revision") ||
        !session_is_online(&mount->session) || !open_reader(mount, node, &disk))
        return;
    fetch(mount, node, disk);
    (void)hubring_close(disk);
}

/* It may fail with the server there: the format may no longer hold the disk, say. */
static bool follow(struct mount *mount, struct node *node)
{
    if (!node->follower && !open_reader(mount, node, &node->follower))
        return false;
    uint64_t newest = hubring_disk_info(node->follower)->revision;
    if (!node->view.image.data || node->view.revision != newest)
        fetch(mount, node, node->follower);
    return node->view.revision >= newest;
}

int view_read(struct mount *mount, struct node *node, struct hr_span *image)
{
    struct session *session = &mount->session;
    node->view.opened = now();
    if (session_is_online(session) && !follow(mount, node) && session_is_online(session))
        return EIO;
    *image = hr_written(&node->view.image);
    return image->data ? 0 : EIO;
}
