/* Keeps the memory that the allocator takes from the system close to what the server uses. */
#ifndef HUBRING_HEAP_H
#define HUBRING_HEAP_H

#include <uv.h>

struct heap_trimmer {
    uv_timer_t timer;
    clock_t trimmed_at; /* in the processor's time */
};

/* Before any thread starts. */
void heap_configure(void);
/* Gives freed memory back now and then, until its timer is closed. */
void heap_trimmer_start(struct heap_trimmer *trimmer, uv_loop_t *loop);

#endif
