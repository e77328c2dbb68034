/* The benchmark's parts, and what they share. Anything unexpected ends the program. */
#ifndef HUBRING_BENCH_H
#define HUBRING_BENCH_H

#include "alloc.h"

void bench_speed(void);
void bench_latency(void);
void bench_history(void);
void bench_disks(void);
void bench_footprint(void);
void bench_siege(void);
void bench_siege_tls(void);
void bench_fairness(void);
void bench_share(void);
void bench_jobs(void);
/* One of them, or all for NULL. */
void bench_job(const char *name);

_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* In seconds. */
double now(void);
/* A different number each time, from a state that is not 0. */
uint64_t next_random(uint64_t *state);
/* Sorts the values. 0.5 gives the median. */
double quantile(double *values, size_t count, double fraction);

enum bound {
    AT_LEAST,
    AT_MOST,
};

/* Prints a line of the results: the work, its figure against the target, and details. */
void report(const char *work, double figure, const char *unit, enum bound bound, double target,
            const char *format, ...) __attribute__((format(printf, 6, 7)));

#endif
