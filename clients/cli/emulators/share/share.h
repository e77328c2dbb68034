/* The library as an SMB share: Samba's smbd as the relay of a mount. */
#ifndef HUBRING_SHARE_H
#define HUBRING_SHARE_H

#include "call.h"
#include "options.h"

/* Serves until it is told to stop, and gives the exit status. */
int share_library(struct server *server, struct share_options options);

#endif
