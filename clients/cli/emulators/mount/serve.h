/*
 * The library as a FUSE file system.
 *
 * One thread serves it. The kernel is allowed to cache neither names, sizes nor data, and each
 * request asks the server whether anything has changed, so a change that was made elsewhere shows
 * at once. While the server is away, what was last seen stands in. relay.h has the
 * exceptions.
 */
#ifndef HUBRING_MOUNT_SERVE_H
#define HUBRING_MOUNT_SERVE_H

#include "call.h"
#include "relay.h"

/* Serves until it is unmounted or told to stop, and gives the exit status. `relay` may be NULL. */
int mount_library(struct server *server, const char *path, bool show_folders, struct relay *relay);
/* Unmounts what a hubring that was killed has left. */
void clear_dead_mount(const char *path);

#endif
