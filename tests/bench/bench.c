#include "bench.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

uint64_t next_random(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

static int compare(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double quantile(double *values, size_t count, double fraction)
{
    qsort(values, count, sizeof *values, compare);
    return values[(size_t)((double)(count - 1) * fraction)];
}

void report(const char *work, double figure, const char *unit, enum bound bound, double target,
            const char *format, ...)
{
    bool met = bound == AT_LEAST ? figure >= target : figure <= target;
    printf("%-42s %7.2f %-5s %s %-4.4g %-6s ", work, figure, unit,
           bound == AT_LEAST ? ">=" : "<=", target, met ? "met" : "MISSED");
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}
