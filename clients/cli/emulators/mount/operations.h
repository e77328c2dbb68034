/* FUSE's requests, by subject. */
#ifndef HUBRING_MOUNT_OPERATIONS_H
#define HUBRING_MOUNT_OPERATIONS_H

#include "nodes.h"

void add_file_operations(struct fuse_lowlevel_ops *operations);
void add_folder_operations(struct fuse_lowlevel_ops *operations);
void add_listing_operations(struct fuse_lowlevel_ops *operations, bool with_attributes);
void add_renaming_operations(struct fuse_lowlevel_ops *operations);

/* Answers with as much of that part of `content` as there is. */
void reply_part(fuse_req_t request, struct hr_span content, off_t offset, size_t size);
/* Answers each fsync whose change has arrived, or all of them. Gives the next deadline. */
moment answer_pending_syncs(struct mount *mount, bool all);

#endif
