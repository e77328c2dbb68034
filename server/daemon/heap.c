#include "heap.h"

#include <malloc.h>
#include <sys/prctl.h>
#include <time.h>

#include "alloc.h"
#include "budget.h"

enum {
    ARENAS = 2,
    LARGE = 256 * KIB,    /* and larger blocks are mapped and unmapped one by one */
    TRIM_INTERVAL = 1000, /* milliseconds */
    TRIM_AFTER_WORK = CLOCKS_PER_SEC / 100,
};

void heap_configure(void)
{
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* or each stack and arena may grow 2 MB at a time */
#ifdef M_ARENA_MAX
    /* Left to itself, glibc lets each thread keep the largest image that it ever handled. */
    mallopt(M_ARENA_MAX, ARENAS);
    mallopt(M_MMAP_THRESHOLD, LARGE);
    mallopt(M_TRIM_THRESHOLD, 4 * LARGE);
#endif
}

/* By itself glibc gives back only the top of an arena, which one small block can hold in place. */
static void on_timer(uv_timer_t *timer)
{
    struct heap_trimmer *trimmer = CONTAINER_OF(timer, struct heap_trimmer, timer);
    size_t resident;
    if (clock() - trimmer->trimmed_at < TRIM_AFTER_WORK || uv_resident_set_memory(&resident) != 0 ||
        resident <= BUDGET_PROGRAM)
        return;
#ifdef M_ARENA_MAX
    malloc_trim(0);
#endif
    trimmer->trimmed_at = clock();
}

void heap_trimmer_start(struct heap_trimmer *trimmer, uv_loop_t *loop)
{
    uv_timer_init(loop, &trimmer->timer);
    uv_timer_start(&trimmer->timer, on_timer, TRIM_INTERVAL, TRIM_INTERVAL);
}
