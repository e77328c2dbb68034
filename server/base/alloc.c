#include "alloc.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static void *checked(void *data)
{
    if (data)
        return data;
    fputs("hubringd: out of memory\n", stderr);
    abort();
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *xrealloc(void *data, size_t size)
{
    return checked(realloc(data, size ? size : 1));
}

void *xgrow(void *array, size_t count, size_t size)
{
    /* The capacity is the next power of two, so nobody has to store it. */
    bool full = (count & (count - 1)) == 0;
    char *grown = full ? xrealloc(array, (count ? 2 * count : 1) * size) : array;
    memset(grown + count * size, 0, size);
    return grown;
}

pthread_t xthread(void *(*run)(void *), void *argument)
{
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    pthread_t thread;
    if (pthread_create(&thread, NULL, run, argument) != 0)
        checked(NULL);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return thread;
}

void yield_processor(void)
{
    sched_yield();
}

struct hr_writer buffer_new(void)
{
    return (struct hr_writer){.resize = xrealloc};
}

void buffer_free(struct hr_writer *buffer)
{
    free(buffer->data);
    *buffer = buffer_new();
}
