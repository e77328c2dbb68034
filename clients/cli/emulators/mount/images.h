/* What readers see of a disk. The latest few images are kept, so that they outlast an outage. */
#ifndef HUBRING_MOUNT_IMAGES_H
#define HUBRING_MOUNT_IMAGES_H

#include "nodes.h"

/* Whether the server is there. If so, the node's copy has learnt whether it has diverged. */
bool node_check(struct mount *mount, struct node *node);
/* Just after the server has answered: brings the node's record of its disk up to date. */
void node_refresh(struct mount *mount, struct node *node);
/* Likewise for its size. False if that is not known. */
bool image_measure(struct mount *mount, struct node *node);
/* The newest image, or the last one seen. */
int image_read(struct mount *mount, struct node *node, struct hr_span *bytes);
/* Takes over the bytes. */
void image_set(struct mount *mount, struct node *node, struct hr_writer *bytes, long long revision);

#endif
