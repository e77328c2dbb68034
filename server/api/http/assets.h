/* The web UI's files, which are built into the server. */
#ifndef HUBRING_ASSETS_H
#define HUBRING_ASSETS_H

#include "routes/reply.h"

/* Fills the reply, or gives false if there is no file at that path. */
bool assets_serve(const char *path, struct reply *reply);

#endif
