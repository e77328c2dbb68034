/* Opening and closing disks, and requests about them. */
#ifndef HUBRING_DISKS_H
#define HUBRING_DISKS_H

#include "state.h"

/* A request about the disk, after the changes that it holds, made through client_retry. */
int disk_call(struct hubring_disk *disk, uint8_t op, struct hr_span payload,
              struct incoming *reply);
/* The same, where the payload is one text, which people call `what`. */
int disk_call_with_str(struct hubring_disk *disk, uint8_t op, const char *what, const char *text,
                       struct incoming *reply);
/* Drops what it holds, and tells the server nothing. */
void disk_abandon(struct hubring_disk *disk);

#endif
