/*
 * Loads a shared library when it is first needed. libarchive and Avahi bring in a dozen others,
 * which take nearly as much memory as all the rest of an idle server, and many never need them.
 */
#ifndef HUBRING_LOADER_H
#define HUBRING_LOADER_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

struct symbol {
    const char *name;
    void *variable; /* a pointer to a function, which gets its address */
};

struct loader {
    const char *file;
    const struct symbol *symbols; /* up to one with no name */
    pthread_mutex_t lock;         /* guards `loaded` */
    bool loaded;
};

/*
 * Any thread may call this. Gives NULL once every variable is set. Otherwise it gives the cause,
 * which is good until that thread's next call, and the next call tries again.
 */
const char *loader_load(struct loader *loader);

#endif
