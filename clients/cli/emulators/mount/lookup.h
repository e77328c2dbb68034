/* Which name is which file or folder. */
#ifndef HUBRING_MOUNT_LOOKUP_H
#define HUBRING_MOUNT_LOOKUP_H

#include "nodes.h"

/* Notes a disk that was listed after the last look at the session, for the stat that follows. */
void remember_listed(struct mount *mount, const json_t *disk);
/* The file of that name, brought up to date. ENOENT if there is none. */
int find_file(struct mount *mount, const struct folder *folder, const char *name,
              struct node **node);
/* Likewise, but it also finds a disk that is hidden. */
int find_any_file(struct mount *mount, const struct folder *folder, const char *name,
                  struct node **node);
/* The hidden disk of that name, or NULL. */
struct node *find_hidden_disk(struct mount *mount, const struct folder *folder, const char *name);
/* NULL if there is none. Unless it may `search`, it gives only one that the mount has seen. */
struct folder *find_folder(struct mount *mount, const struct folder *parent, const char *name,
                           bool search);
/* It asks the server, unless that is away or nothing has changed. */
bool folder_has_disks(struct mount *mount, struct folder *folder);
bool folder_is_empty(struct mount *mount, struct folder *folder);
/* Whether it is the top of a mount that shows no folders. */
bool shows_all_disks(const struct mount *mount, const struct folder *folder);
/* Whether the node was a disk in that folder when it was last seen. */
bool node_is_in(const struct mount *mount, const struct node *node, const struct folder *folder);

#endif
