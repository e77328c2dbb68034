/*
 * The library as a FUSE file system.
 *
 * One thread serves it. The kernel is allowed to cache neither names, sizes nor data, and each
 * request asks the server whether anything has changed, so a change that was made elsewhere shows
 * at once. While the server is away, what was last seen stands in.
 */
#ifndef HUBRING_MOUNT_SERVE_H
#define HUBRING_MOUNT_SERVE_H

#include "call.h"

/* Serves until it is unmounted or told to stop, and gives the exit status. */
int mount_library(struct server *server, const char *path, bool show_folders);

#endif
