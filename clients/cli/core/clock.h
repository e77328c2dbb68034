/* Moments on the monotonic clock, in milliseconds. */
#ifndef HUBRING_CLOCK_H
#define HUBRING_CLOCK_H

#include <limits.h>
#include <stdint.h>
#include <time.h>

typedef int64_t moment;

#define NEVER INT64_MAX

static inline moment now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (moment)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static inline moment earlier(moment a, moment b)
{
    return a < b ? a : b;
}

/* A time-out for poll. */
static inline int ms_until(moment when)
{
    moment left = when - now();
    return left < 0 ? 0 : (int)earlier(left, INT_MAX);
}

#endif
