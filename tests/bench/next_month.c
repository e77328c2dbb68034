/* Preloaded into the daemon, this sets its calendar 30 days ahead, so that history is old. */
#include <dlfcn.h>
#include <time.h>

enum {
    AHEAD = 30 * 24 * 60 * 60 /* seconds */
};

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    int (*get_time)(clockid_t, struct timespec *);
    *(void **)&get_time = dlsym(RTLD_NEXT, "clock_gettime");
    int result = get_time(clock_id, tp);
    if (clock_id == CLOCK_REALTIME)
        tp->tv_sec += AHEAD;
    return result;
}
