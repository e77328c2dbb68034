/* The ways of opening a disk, and what follows when one is refused. mount.h has the map. */
#ifndef HUBRING_OPENING_H
#define HUBRING_OPENING_H

#include "mount_state.h"

/* Chooses the method if that is undecided. */
struct hr_open opening_request(struct drive_mount *mount);
void opening_reply(struct drive_mount *mount, const struct frame *reply, uint64_t now);

#endif
