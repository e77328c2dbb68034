/* The changes that a disk holds until the server has them, and what becomes of refused ones. */
#ifndef HUBRING_FLUSH_H
#define HUBRING_FLUSH_H

#include "state.h"

/* Holds a change and sends all that is held. It takes over the payload's memory. */
int disk_change(struct hubring_disk *disk, uint8_t op, struct hr_writer payload);
/* A step. It fails only if changes are still held, and notes refusals in the disk. */
int send_held(struct hubring *client, void *context);

#endif
