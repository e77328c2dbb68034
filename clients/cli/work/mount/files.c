/* Requests about open files. A handle is 1 if it may write, and otherwise 0. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "mount.h"
#include "wire.h"

static pid_t caller(fuse_req_t request)
{
    return fuse_req_ctx(request)->pid;
}

static int resize(fuse_req_t request, struct node *node, off_t size)
{
    struct mount *mount = fuse_req_userdata(request);
    int error = size > HR_MAX_PAYLOAD ? EFBIG : node_take_for(mount, node, caller(request));
    if (error)
        return error;
    error = ftruncate(node->file, size) == 0 ? 0 : errno;
    node_note_write(node);
    return error;
}

/* Emulators take EACCES, unlike EBUSY, as a reason to open the file for reading. */
static int open_to_write(fuse_req_t request, struct node *node, int flags)
{
    struct mount *mount = fuse_req_userdata(request);
    if (!node_is_writable(mount, node)) {
        if (!flag_field(node->disk, "protected"))
            complain("%s is not opened for writing: it has a writer here already",
                     text_field(node->disk, "name"));
        return EACCES;
    }
    int error = flags & O_TRUNC ? resize(request, node, 0) : node_take(mount, node);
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
        error = view_read(mount, node, &(struct hr_span){0});
    if (error)
        return error;
    ++*(file->fh ? &node->writers : &node->readers);
    if (file->fh)
        node->writer = caller(request);
    return 0;
}

static void close_node(struct mount *mount, struct node *node, const struct fuse_file_info *file)
{
    --*(file->fh ? &node->writers : &node->readers);
    if (file->fh)
        node_note_close(mount, node);
}

static void on_open(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    int error = open_node(request, node, file);
    if (error)
        fuse_reply_err(request, error);
    else if (fuse_reply_open(request, file) != 0)
        close_node(mount, node, file);
}

static void on_create(fuse_req_t request, fuse_ino_t folder, const char *name, mode_t mode,
                      struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = NULL;
    (void)mode;
    int error = folder == FOLDER_AS ? EACCES : node_new_draft(mount, folder, name, &node);
    if (!error)
        error = open_node(request, node, file);
    if (error) {
        fuse_reply_err(request, error);
        return;
    }
    struct fuse_entry_param entry = {.ino = inode_of(node)};
    describe_node(node, &entry.attr);
    if (fuse_reply_create(request, &entry, file) == 0)
        node->references++;
    else
        close_node(mount, node, file);
}

static int truncate_by_name(fuse_req_t request, struct node *node, off_t size)
{
    struct mount *mount = fuse_req_userdata(request);
    bool own = node->writers && node->writer == caller(request);
    int error = own || node_is_writable(mount, node) ? resize(request, node, size) : EACCES;
    if (!error)
        node_note_close(mount, node);
    return error;
}

/* Modes, owners and times are accepted and ignored, so that `cp -p` and `mv` work. */
static void on_setattr(fuse_req_t request, fuse_ino_t inode, struct stat *wanted, int fields,
                       struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    int error = node ? 0 : EPERM;
    if (node && fields & FUSE_SET_ATTR_SIZE)
        error = file && file->fh ? resize(request, node, wanted->st_size)
                                 : truncate_by_name(request, node, wanted->st_size);
    if (error) {
        fuse_reply_err(request, error);
        return;
    }
    struct stat status;
    describe_node(node_of(mount, inode), &status);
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
static bool reads_file(struct mount *mount, const struct node *node, bool writer)
{
    if (node->copy && !writer)
        (void)session_is_online(&mount->session); /* to hear of a rollback */
    return node->file >= 0 && (writer || !node->copy || !node->copy->astray);
}

static void on_read(fuse_req_t request, fuse_ino_t inode, size_t size, off_t offset,
                    struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    struct hr_span image;
    bool from_file = reads_file(mount, node, file->fh);
    if (!from_file && view_read(mount, node, &image) != 0) {
        fuse_reply_err(request, EIO);
        return;
    }
    picture_note_read(mount, node, caller(request), from_file);
    if (from_file)
        reply_from_file(request, node->file, offset, size);
    else
        reply_part(request, image, offset, size);
}

static void on_write(fuse_req_t request, fuse_ino_t inode, const char *data, size_t size,
                     off_t offset, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    (void)file;
    int error =
        offset > HR_MAX_PAYLOAD - (off_t)size ? EFBIG : node_take_for(mount, node, caller(request));
    if (error) {
        fuse_reply_err(request, error);
        return;
    }
    ssize_t written = pwrite(node->file, data, size, offset);
    error = errno;
    node_note_write(node);
    if (written < 0)
        fuse_reply_err(request, error);
    else
        fuse_reply_write(request, (size_t)written);
}

/*
 * This comes at every close, also of a duplicate or in a child, while the writing goes on. But only
 * here does the program wait, so that what it wrote is in the library when it ends.
 */
static void on_flush(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    if (file->fh && node->copy)
        copy_offer(node->copy);
    else if (file->fh && !node->disk && node->writer == caller(request))
        node_import(mount, node);
    fuse_reply_err(request, 0);
}

static void on_release(fuse_req_t request, fuse_ino_t inode, struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    close_node(mount, node_of(mount, inode), file);
    fuse_reply_err(request, 0);
}

static void on_fsync(fuse_req_t request, fuse_ino_t inode, int data_only,
                     struct fuse_file_info *file)
{
    struct mount *mount = fuse_req_userdata(request);
    struct node *node = node_of(mount, inode);
    (void)data_only, (void)file;
    if (node->copy) {
        copy_settle(node->copy);
    } else if (!node->disk) {
        spool_sync_file(&node->draft);
        node_import(mount, node);
    }
    struct parked *parked = allocate(1, sizeof *parked);
    *parked = (struct parked){mount->parked, request, inode, now() + PATIENCE_MS};
    mount->parked = parked;
}

static bool awaits_server(const struct node *node)
{
    return node->copy ? node->copy->delayed : node->import_due != NEVER;
}

moment answer_parked(struct mount *mount, bool all)
{
    moment next = NEVER;
    for (struct parked **link = &mount->parked; *link;) {
        struct parked *parked = *link;
        const struct node *node = node_of(mount, parked->inode);
        bool waits = awaits_server(node);
        if (waits && !all && now() < parked->deadline) {
            next = earlier(next, parked->deadline);
            link = &parked->next;
            continue;
        }
        fuse_reply_err(parked->request, waits || (node->copy && node->copy->purged) ? EIO : 0);
        *link = parked->next;
        free(parked);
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
