/* Requests about open files. A handle is 1 if it may write, and otherwise 0. */
#include <errno.h>
#include <fcntl.h>

#include "changes.h"
#include "images.h"
#include "last_seen.h"
#include "lookup.h"
#include "new_file.h"
#include "operations.h"
#include "signals.h"
#include "writing.h"

/* An fsync that waits for the server. */
struct pending_sync {
    struct pending_sync *next;
    fuse_req_t request;
    fuse_ino_t inode;
    moment deadline;
};

/* Emulators take EACCES, unlike EBUSY, as a reason to open the file for reading. */
static int open_to_write(fuse_req_t request, struct node *node, int flags)
{
    struct mount *mount = fuse_req_userdata(request);
    if (!node_is_writable(mount, node)) {
        if (!flag_field(node_disk(node), "protected"))
            complain("%s is not opened for writing: it has a writer here already",
                     text_field(node_disk(node), "name"));
        return EACCES;
    }
    int error = flags & O_TRUNC ? node_resize(mount, node, caller_of(request), 0)
                                : node_take(mount, node, caller_of(request));
    if (!error && node->copy)
        node->copy->closed = false;
    return error;
}

static int open_node(fuse_req_t request, struct node *node, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    file->direct_io = true;
    file->fh = (file->flags & O_ACCMODE) != O_RDONLY;
    int error = 0;
    if (file->fh)
        error = open_to_write(request, node, file->flags);
    else if (node->file < 0)
        error = image_read(mount, node, &(struct hr_span){0});
    if (error)
        return error;
    ++*(file->fh ? &node->writers : &node->readers);
    if (file->fh)
        node->writer = caller_of(request);
    return 0;
}

static void close_node(struct mount *mount, struct node *node, const struct fuse_file_info *file)
{
    --*(file->fh ? &node->writers : &node->readers);
    node_activate(mount, node);
    if (file->fh)
        node_note_close(mount, node);
}

static void on_open(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    int error = node_is_hidden(node) ? ENOENT : open_node(request, node, file);
    if (error)
        fuse_reply_err(request, error);
    else if (fuse_reply_open(request, file) != 0)
        close_node(mount, node, file);
}

static void on_create(fuse_req_t request, fuse_ino_t parent, const char *name, mode_t mode,
                      struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    const struct folder *folder = folder_of(mount, parent);
    struct node *node = find_hidden_disk(mount, folder, name);
    (void)mode;
    int error = 0;
    if (node) {
        node->hidden_until = 0;
        file->flags |= O_TRUNC;
    } else {
        error = folder == &mount->as ? EACCES : node_create(mount, folder, name, &node);
    }
    if (!error)
        error = open_node(request, node, file);
    if (error) {
        fuse_reply_err(request, error);
        return;
    }
    struct fuse_entry_param entry = node_entry(mount, node);
    if (fuse_reply_create(request, &entry, file) == 0)
        node->references++;
    else
        close_node(mount, node, file);
}

/* With no `file`, it is by name. */
static int truncate_node(fuse_req_t request, struct node *node, off_t size,
                         const struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    pid_t caller = caller_of(request);
    bool own = (file && file->fh) || (node->writers && node->writer == caller);
    int error =
        own || node_is_writable(mount, node) ? node_resize(mount, node, caller, size) : EACCES;
    if (!error)
        node_note_close(mount, node);
    return error;
}

/* Modes, owners and times are accepted and ignored, so that `cp -a` and `mv` work. */
static void on_setattr(fuse_req_t request, fuse_ino_t inode, struct stat *wanted, int fields,
                       struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    int error = node && fields & FUSE_SET_ATTR_SIZE
                    ? truncate_node(request, node, wanted->st_size, file)
                    : 0;
    if (error) {
        fuse_reply_err(request, error);
        return;
    }
    struct stat status;
    if (node)
        describe_node(node_of(inode), &status);
    else
        describe_folder(mount, folder_of(mount, inode), &status);
    fuse_reply_attr(request, &status, 0);
}

void reply_part(fuse_req_t request, struct hr_span content, off_t offset, size_t size)
{
    struct hr_reader reader = hr_reader_at(content, (size_t)offset);
    struct hr_span part = hr_get_span(&reader, size < hr_left(&reader) ? size : hr_left(&reader));
    fuse_reply_buf(request, (const char *)part.data, part.size);
}

static void reply_from_file(fuse_req_t request, int file, off_t offset, size_t size)
{
    struct fuse_bufvec source = FUSE_BUFVEC_INIT(size);
    source.buf[0] = (struct fuse_buf){
        .size = size, .flags = FUSE_BUF_IS_FD | FUSE_BUF_FD_SEEK, .fd = file, .pos = offset};
    fuse_reply_data(request, &source, FUSE_BUF_NO_SPLICE);
}

/* Readers see what the writer has written, until the disk goes another way. */
static bool reads_file(struct mount *mount, struct node *node, bool writer)
{
    if (node->copy && !writer)
        (void)node_check(mount, node);
    return node->file >= 0 && (writer || !node->copy || !node->copy->diverged);
}

static void on_read(fuse_req_t request, fuse_ino_t inode, size_t size, off_t offset,
                    struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    struct hr_span image;
    bool from_file = reads_file(mount, node, file->fh);
    if (!from_file && image_read(mount, node, &image) != 0) {
        fuse_reply_err(request, EIO);
        return;
    }
    last_seen_note_read(mount, node, caller_of(request), from_file);
    if (from_file)
        reply_from_file(request, node->file, offset, size);
    else
        reply_part(request, image, offset, size);
}

static void on_write(fuse_req_t request, fuse_ino_t inode, const char *data, size_t size,
                     off_t offset, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    (void)file;
    int error = node_write(mount, node, caller_of(request), hr_span_of(data, size), offset);
    if (error)
        fuse_reply_err(request, error);
    else
        fuse_reply_write(request, size);
}

/*
 * This comes at every close, also of a duplicate or in a child, while the writing goes on. But only
 * here does the program wait, so that what it wrote is in the library when it ends.
 */
static void on_flush(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    if (file->fh && node->copy)
        copy_send_if_whole(node->copy);
    else if (file->fh && !node->record && node->writer == caller_of(request))
        node_import_closed(mount, node);
    fuse_reply_err(request, 0);
}

static void on_release(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    close_node(mount, node_of(inode), file);
    fuse_reply_err(request, 0);
}

static void on_fsync(fuse_req_t request, fuse_ino_t inode, int data_only,
                     struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(inode);
    moment deadline = now() + server_timeout_ms();
    (void)data_only, (void)file;
    if (node->copy) {
        copy_sync(node->copy);
    } else if (!node->record) {
        new_file_sync(&node->spool);
        node_import(mount, node);
    }
    struct pending_sync *pending = allocate(1, sizeof *pending);
    *pending = (struct pending_sync){mount->pending_syncs, request, inode, deadline};
    mount->pending_syncs = pending;
}

static bool awaits_server(const struct node *node)
{
    return node->copy ? node->copy->delayed : node->import_due != NEVER;
}

/* A half-written file is no failure: it is safe in the spool, and its writer goes on. */
static int sync_error(const struct node *node)
{
    if (node->file >= 0 && node->gap_start < node->gap_end)
        return ENOSPC;
    return awaits_server(node) ? EIO : node->copy ? node->copy->error : 0;
}

moment answer_pending_syncs(struct mount *mount, bool all)
{
    moment next = NEVER;
    for (struct pending_sync **link = &mount->pending_syncs; *link;) {
        struct pending_sync *pending = *link;
        const struct node *node = node_of(pending->inode);
        if (awaits_server(node) && !all && now() < pending->deadline) {
            next = earlier(next, pending->deadline);
            link = &pending->next;
            continue;
        }
        fuse_reply_err(pending->request, sync_error(node));
        *link = pending->next;
        free(pending);
    }
    return next;
}

void add_file_operations(struct fuse_lowlevel_ops *operations)
{
    operations->open = on_open;
    operations->create = on_create;
    operations->setattr = on_setattr;
    operations->read = on_read;
    operations->write = on_write;
    operations->flush = on_flush;
    operations->release = on_release;
    operations->fsync = on_fsync;
}
