/* The indexer's part of the library. indexer.h has its functions. */
#ifndef HUBRING_INDEXER_STATE_H
#define HUBRING_INDEXER_STATE_H

#include <pthread.h>
#include <stdbool.h>

struct indexer {
    struct library *library;
    pthread_t thread;
    pthread_mutex_t
        describing; /* one description at a time, so that an older never replaces a newer */

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t woken;
    bool has_work, stopping;
};

#endif
