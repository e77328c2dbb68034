#include "images.h"

#include <errno.h>

enum {
    IMAGES_KEPT = 32
};

bool node_check(struct mount *mount, struct node *node)
{
    if (session_is_online(&mount->session) && node->copy)
        (void)copy_check_hold(node->copy);
    return mount->session.online;
}

void node_refresh(struct mount *mount, struct node *node)
{
    struct session *session = &mount->session;
    if (!session->online || node->checked == mount_changes(mount))
        return;
    json_auto_t *disk = SESSION_ASK(session, .disk = node_disk(node));
    if (disk ? !node_update(mount, node, disk) : session_was_refused(session))
        node->gone = true;
}

static bool is_current(const struct node *node)
{
    return node->image.revision == number_field(node_disk(node), "revision");
}

static bool request_image(struct mount *mount, const struct node *node, const char *method)
{
    return session_send(&mount->session,
                        (struct request){method, node_disk(node), "/image",
                                         .query = PAIRS({"format", node->format})});
}

static bool set_size(struct node *node, long long size, long long revision)
{
    node->size = size;
    node->measured = revision;
    return true;
}

/* The library knows the size in the disk's own container. For another, the server converts it. */
bool image_measure(struct mount *mount, struct node *node)
{
    const struct reply *reply = &mount->session.reply;
    long long revision = number_field(node_disk(node), "revision"),
              size = number_field(node_disk(node), "size");
    if (node->file >= 0)
        return true;
    if (node->image.bytes.data && (is_current(node) || !mount->session.online))
        return set_size(node, (long long)node->image.bytes.size, node->image.revision);
    if (size && (!node->format || field_is(node_disk(node), "container", node->format)))
        return set_size(node, size, revision);
    if (node->measured == revision)
        return true;
    if (mount->session.online && request_image(mount, node, "HEAD"))
        return set_size(node, reply->length, reply->revision);
    return !mount->session.online && node->measured;
}

static void drop_oldest_image(struct mount *mount)
{
    struct node *node, *oldest = NULL;
    size_t count = 0;
    LIST_FOREACH (node, &mount->active, of_active) {
        if (!node->image.bytes.data || node->readers)
            continue;
        count++;
        if (!oldest || node->image.used <= oldest->image.used)
            oldest = node;
    }
    if (oldest && count >= IMAGES_KEPT) {
        free(oldest->image.bytes.data);
        oldest->image.bytes = (struct hr_writer){0};
    }
}

void image_set(struct mount *mount, struct node *node, struct hr_writer *bytes, long long revision)
{
    free(node->image.bytes.data);
    node->image.bytes = (struct hr_writer){0};
    drop_oldest_image(mount);
    json_decref(node->image.seen_in);
    node->image =
        (struct image){revision, *bytes, json_incref(mount->session.state), .used = now()};
    set_size(node, (long long)bytes->size, revision);
    *bytes = (struct hr_writer){0};
    node_activate(mount, node);
}

int image_read(struct mount *mount, struct node *node, struct hr_span *bytes)
{
    struct session *session = &mount->session;
    (void)session_is_online(session);
    node_refresh(mount, node);
    if (session->online && node->checked != mount_changes(mount))
        return EIO;
    if (session->online && !(node->image.bytes.data && is_current(node))) {
        if (request_image(mount, node, NULL))
            image_set(mount, node, &session->reply.body, session->reply.revision);
        else if (session->online)
            return EIO; /* the container may no longer hold the disk, say */
    }
    node->image.used = now();
    *bytes = hr_written(&node->image.bytes);
    return bytes->data ? 0 : EIO;
}
