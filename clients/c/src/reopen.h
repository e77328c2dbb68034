/* The server's handles, and opening a disk again as it was. */
#ifndef HUBRING_REOPEN_H
#define HUBRING_REOPEN_H

#include "request.h"

/* `handle` is 0 after a refusal. `info` points into the reply. */
int open_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                struct hr_info *info);
/* The same for held changes, which must outlast a server that has too many disks open. */
int reopen_handle(struct hubring *client, const struct hr_open *open, uint16_t *handle,
                  struct hr_info *info);
/* Does nothing for handle 0, or without a connection. */
int close_handle(struct hubring *client, uint16_t handle);
/* Makes sure that the disk has a handle that can be used. */
int disk_attach(struct hubring_disk *disk);

#endif
