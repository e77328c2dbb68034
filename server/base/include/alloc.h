/*
 * Memory. Every input is bounded, so running out means that the machine is in trouble: these
 * functions then abort, which loses nothing that was acknowledged.
 */
#ifndef HUBRING_ALLOC_H
#define HUBRING_ALLOC_H

#include <pthread.h>
#include <stdlib.h>

#include "bytes.h"

#define CONTAINER_OF(pointer, type, member) \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

/* Zeroed. */
void *xcalloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *xrealloc(void *data, size_t size) __attribute__((returns_nonnull));
/* Gives `array` with room for one more after its `count` items, that one zeroed. */
void *xgrow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
/* Frees such an array, and leaves it empty. */
#define DISCARD(array, count) (free(array), (array) = NULL, (count) = 0)

/* Starts a thread that takes no signals. */
pthread_t xthread(void *(*run)(void *), void *argument);
/*
 * Bulk work calls this between items, and the loop while it polls. Otherwise a thread that a READ
 * or WRITE wakes may wait for the kernel's next tick, milliseconds away. A lower priority does not
 * help.
 */
void yield_processor(void);

/* An empty writer that grows on the heap. */
struct hr_writer buffer_new(void);
/* Leaves the buffer empty, and fit for use. */
void buffer_free(struct hr_writer *buffer);

#endif
