/* Writing to a file: a disk's working copy, or a new file that may be imported. */
#ifndef HUBRING_MOUNT_WRITING_H
#define HUBRING_MOUNT_WRITING_H

#include "nodes.h"

bool node_is_writable(const struct mount *mount, const struct node *node);
/* Makes sure that the node has a `file` to write to. */
int node_take(struct mount *mount, struct node *node, pid_t process);
/* These three change the file on behalf of a process. */
int node_write(struct mount *mount, struct node *node, pid_t process, struct hr_span data,
               off_t offset);
int node_resize(struct mount *mount, struct node *node, pid_t process, off_t size);
int node_replace(struct mount *mount, struct node *node, pid_t process, struct hr_span content);
/* For when a writer has gone, or a node was written with none. */
void node_note_close(struct mount *mount, struct node *node);
/* That of a node with a `file`. */
struct spool *node_spool(struct node *node);

int node_create(struct mount *mount, const struct folder *folder, const char *name,
                struct node **result);
/* Imports a new file that has changed, and is named like an image. */
void node_import(struct mount *mount, struct node *file);
/* Likewise at a close. For a relay it only marks the file, and nodes_tidy imports it. */
void node_import_closed(struct mount *mount, struct node *file);
/* Gives a new file's open handles to `disk`, and removes its spool. */
void node_become(struct node *file, struct node *disk);
/* Takes its name from a new file, or from one that was. `file` may be NULL. */
void node_remove(struct mount *mount, struct node *file);

/* Ends the copies that are done, retries imports, and frees what nobody needs. Gives when to call
 * it again. */
moment nodes_tidy(struct mount *mount);
void nodes_free(struct mount *mount);

#endif
