/* The recorder's part of the library. recorder.h says what it does. */
#ifndef HUBRING_RECORDER_STATE_H
#define HUBRING_RECORDER_STATE_H

#include <pthread.h>

#include "activity_entry.h"

struct recorder {
    pthread_t thread;
    pthread_mutex_t storing; /* so that library_store_notes returns with all stored */

    /* The library's lock guards the rest. */
    pthread_cond_t woken;
    bool stopping;
    int64_t due; /* when to store what is in memory, or 0 */
    struct activity *refusals;
    size_t refusal_count;
    bool has_refusals; /* since the last event */
    bool has_uses;     /* that are not stored */
};

#endif
