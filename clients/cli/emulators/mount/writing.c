#include "writing.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "changes.h"
#include "copy_file.h"
#include "images.h"
#include "last_seen.h"
#include "names.h"
#include "new_file.h"
#include "wire.h"

enum {
    STAY_CLOSED_MS = 300,
    PAUSE_MS = 50,
    LONGEST_DELAY_MS = 2000,
};

/* The server cannot tell that this mount has taken the disk in another container. */
bool node_is_writable(const struct mount *mount, const struct node *node)
{
    const struct copy *copy = copy_of_disk(&mount->session, number_field(node_disk(node), "id"));
    return !node->record || !(node->writers || flag_field(node_disk(node), "protected") ||
                              (copy && copy != node->copy));
}

struct spool *node_spool(struct node *node)
{
    return node->copy ? &node->copy->spool : &node->spool;
}

static int open_copy(struct mount *mount, struct node *node, pid_t process)
{
    struct hr_span image = {0};
    (void)image_read(mount, node, &image); /* which is then at hand in an outage */
    if (node->gone)
        return ENOENT;
    const char *container = node->format ? node->format : text_field(node_disk(node), "container");
    const char *extension = extension_of(node_disk(node), node->format);
    struct phrase machine =
        mount->relay ? mount->relay->machine_of(mount->relay, process) : (struct phrase){""};
    const struct copy_source source = {
        .disk = node_disk(node),
        .format = node->format,
        .extension = extension ? extension : container,
        .mode = COPY_WRITE,
        .client = mount->relay ? machine.text : NULL,
        .image = image,
        .revision = node->image.revision,
        .seen_in = node->image.seen_in,
        .may_be_protected = !node->image.written_here &&
                            flag_field(container_named(mount, container), "write_protect"),
    };
    int error = copy_open(&mount->session, &source, &node->copy);
    node->taken_at = error ? 0 : node->copy->revision;
    node_activate(mount, node);
    return error;
}

static int open_file(struct node *node)
{
    node->gap_start = node->gap_end = 0;
    node->file = open(node_spool(node)->file, O_RDWR | O_CLOEXEC);
    return node->file < 0 ? errno : 0;
}

int node_take(struct mount *mount, struct node *node, pid_t process)
{
    if (node->file >= 0)
        return 0;
    int error = node->copy ? 0 : open_copy(mount, node, process);
    return error ? error : open_file(node);
}

static int take_for(struct mount *mount, struct node *node, pid_t process, off_t size)
{
    int error = size > HR_MAX_PAYLOAD ? EFBIG : node_take(mount, node, process);
    if (!error && mount->relay && (node->copy || !node->changed)) {
        struct phrase machine = mount->relay->machine_of(mount->relay, process);
        spool_set_client(node_spool(node), machine.text);
    }
    return error ? error : last_seen_before_write(mount, node, process);
}

/*
 * Notes a change from `start` to `end`. A file that lacks a write is never sent, since its writer
 * may take no notice of the error. That lasts until the gap is written again, or cut off.
 */
static int note_change(struct node *node, off_t start, off_t end, int error)
{
    bool had_gap = node->gap_start < node->gap_end;
    if (error) {
        node->gap_start = had_gap && node->gap_start < start ? node->gap_start : start;
        node->gap_end = had_gap && node->gap_end > end ? node->gap_end : end;
    } else if (start <= node->gap_start && node->gap_start < end) {
        node->gap_start = end;
    }
    if (had_gap || error)
        spool_mark_damaged(node_spool(node), node->gap_start < node->gap_end);
    if (node->copy) {
        copy_note_write(node->copy);
    } else {
        node->changed = true;
        node->import_due = NEVER;
        new_file_set_waiting(&node->spool, false);
    }
    return error;
}

int node_write(struct mount *mount, struct node *node, pid_t process, struct hr_span data,
               off_t offset)
{
    int error =
        offset > HR_MAX_PAYLOAD ? EFBIG : take_for(mount, node, process, offset + (off_t)data.size);
    if (error)
        return error;
    for (size_t done = 0; done < data.size && !error;) {
        ssize_t size = pwrite(node->file, data.data + done, data.size - done, offset + (off_t)done);
        error = size < 0 ? errno : 0;
        done += error ? 0 : (size_t)size;
    }
    return note_change(node, offset, offset + (off_t)data.size, error);
}

int node_resize(struct mount *mount, struct node *node, pid_t process, off_t size)
{
    int error = take_for(mount, node, process, size);
    if (!error && ftruncate(node->file, size) != 0)
        error = errno;
    /* Only a writer that starts afresh is past a gap: to cut it off just leaves half an image. */
    return error ? error : note_change(node, 0, size ? 0 : HR_MAX_PAYLOAD, 0);
}

int node_replace(struct mount *mount, struct node *node, pid_t process, struct hr_span content)
{
    int error = take_for(mount, node, process, (off_t)content.size);
    return error
               ? error
               : note_change(node, 0, HR_MAX_PAYLOAD, spool_write_file(node_spool(node), content));
}

static bool is_to_import(const struct mount *mount, const struct node *file)
{
    struct stat status;
    return file->changed && file->named && is_image_name(mount, file->name) &&
           fstat(file->file, &status) == 0 && status.st_size > 0;
}

void node_import_closed(struct mount *mount, struct node *file)
{
    if (!mount->relay) {
        node_import(mount, file);
    } else if (is_to_import(mount, file)) {
        file->import_due = now() + STAY_CLOSED_MS;
        new_file_set_waiting(&file->spool, true);
        node_activate(mount, file);
    }
}

void node_note_close(struct mount *mount, struct node *node)
{
    if (node->writers)
        return;
    if (node->copy) {
        copy_note_close(node->copy);
        copy_send_if_whole(node->copy);
    } else if (!node->record) {
        node_import_closed(mount, node);
    }
}

static void close_file(struct node *node)
{
    if (node->file >= 0)
        close(node->file);
    node->file = -1;
}

/* New files: temporary ones, which end up renamed over a disk, and images, which are imported. */

int node_create(struct mount *mount, const struct folder *folder, const char *name,
                struct node **result)
{
    struct node *node = *result = node_new(mount);
    bool made = new_file_create(&node->spool, &mount->session);
    node->spool.unsynced = mount->relay != NULL;
    made = made && new_file_set_name(&node->spool, folder->path, name);
    int error = made ? open_file(node) : EIO;
    if (!error)
        node_set_name(mount, node, folder, name);
    return error;
}

void node_become(struct node *file, struct node *disk)
{
    file->became = disk;
    disk->references++;
    disk->readers += file->readers;
    disk->writers += file->writers;
    if (file->writers)
        disk->writer = file->writer;
    file->readers = file->writers = 0;
    file->import_due = NEVER;
    close_file(file);
    spool_remove(&file->spool);
}

void node_remove(struct mount *mount, struct node *file)
{
    if (file)
        node_unname(mount, file);
    if (file && file->spool.folder)
        new_file_set_waiting(&file->spool, false);
}

void node_import(struct mount *mount, struct node *file)
{
    file->import_due = NEVER;
    if (!is_to_import(mount, file))
        return;
    bool later;
    json_auto_t *disk = new_file_import(&file->spool, &mount->session, &later);
    if (disk) {
        struct node *node = node_for_disk(mount, NULL, disk);
        node->imported_here = true;
        (void)image_measure(mount, node);
        node_become(file, node);
        return;
    }
    file->changed = later;
    file->import_due = later ? now() + RETRY_MS : NEVER;
    new_file_set_waiting(&file->spool, later);
    if (later && file->spool.unsynced)
        new_file_sync(&file->spool);
    node_activate(mount, file);
}

/* The end of a node */

/* Readers get the emulator's own bytes: converting again might move things about under it. */
static void end_copy(struct mount *mount, struct node *node)
{
    struct copy *copy = node->copy;
    struct hr_writer bytes = {0};
    if (copy->diverged) {
        node_unname(mount, node);
    } else if (copy->state == COPY_SENT && copy->uploaded &&
               spool_read_file(&copy->spool, &bytes, &(struct stat){0}) == 0) {
        image_set(mount, node, &bytes, copy->revision);
        node->image.written_here = true;
    }
    free(bytes.data);
    close_file(node);
    last_seen_note_sent(mount, node);
    node->author = 0;
    node->copy = NULL;
    copy_close(copy);
}

static void end_node(struct mount *mount, struct node *node)
{
    close_file(node);
    if (node->spool.folder && (!node->named || is_desktop_file(node->name))) {
        spool_remove(&node->spool);
    } else if (node->spool.folder && new_file_is_waiting(&node->spool)) {
        advise("%s waits in the spool. 'hubring sync' imports it.", node->name);
        spool_release(&node->spool);
    } else if (node->spool.folder) {
        new_file_give_up(&node->spool);
    }
    node_free(mount, node);
}

static void tidy(struct mount *mount, struct node *node)
{
    const struct copy *copy = node->copy;
    if (copy && !node->writers && (copy->state == COPY_SENT || copy->state == COPY_REJECTED))
        end_copy(mount, node);
    if (node->copy || node->readers || node->writers || node->import_due != NEVER ||
        node_is_hidden(node) || (node->named && node->image.bytes.data))
        return;
    if (node->references || (node->named && node->name)) {
        node_deactivate(node);
        return;
    }
    if (node->became) {
        node->became->references--;
        node_activate(mount, node->became);
    }
    end_node(mount, node);
}

/* The file that has waited longest for its import, or NULL. */
static struct node *next_import(const struct mount *mount)
{
    struct node *node, *first = NULL;
    LIST_FOREACH (node, &mount->active, of_active)
        if (node->import_due != NEVER && (!first || node->import_due <= first->import_due))
            first = node;
    return first;
}

/* A relay that is copying many files goes first: the import waits a while for it to pause. */
static moment start_of_import(const struct mount *mount, const struct node *file)
{
    moment pause = mount->relay ? mount->answered_at + PAUSE_MS : 0;
    return pause < file->import_due ? file->import_due
                                    : earlier(pause, file->import_due + LONGEST_DELAY_MS);
}

/* One import at a time, so that requests are served between them. */
moment nodes_tidy(struct mount *mount)
{
    struct node *node = next_import(mount), *next;
    if (node && start_of_import(mount, node) <= now())
        node_import(mount, node);
    for (node = LIST_FIRST(&mount->active); node; node = next) {
        next = LIST_NEXT(node, of_active);
        tidy(mount, node);
    }
    node = next_import(mount);
    return node ? start_of_import(mount, node) : NEVER;
}

void nodes_free(struct mount *mount)
{
    for (struct node *file; (file = next_import(mount)); file->import_due = NEVER)
        node_import(mount, file);
    while (!LIST_EMPTY(&mount->nodes))
        end_node(mount, LIST_FIRST(&mount->nodes));
    folders_free(mount);
}
