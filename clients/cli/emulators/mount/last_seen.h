/*
 * What each program last saw of a disk. One that closes the file between writes still has tracks
 * and maps in memory. If it writes after a rollback without having read again, it gets back the
 * file that it knew, and that becomes a new disk. All programs behind a relay that are on one
 * machine count as one, since nothing tells them apart.
 */
#ifndef HUBRING_MOUNT_LAST_SEEN_H
#define HUBRING_MOUNT_LAST_SEEN_H

#include "nodes.h"

/* The process that makes the request. FUSE names a thread, and a program may use any of its own. */
pid_t caller_of(fuse_req_t request);
/* The process has read the node's `file`, or else its image. */
void last_seen_note_read(struct mount *mount, const struct node *node, pid_t process,
                         bool from_file);
/* For a copy that is about to end. */
void last_seen_note_sent(struct mount *mount, const struct node *node);
/* For a node that is taken: makes its copy diverge, if the writer has missed a rollback. */
int last_seen_before_write(struct mount *mount, struct node *node, pid_t process);

#endif
