/* Files that hubring_embed, in cmake/Embed.cmake, builds into the program. */
#ifndef HUBRING_EMBEDDED_H
#define HUBRING_EMBEDDED_H

#include "bytes.h"

/* A table of these is in path order, and ends with a NULL path. A NUL follows each file's bytes. */
struct embedded_file {
    const char *path;
    struct hr_span bytes;
};

#endif
