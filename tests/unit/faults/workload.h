/* A fixed series of steps that has every kind of change in it. Each step is one transaction. */
#ifndef HUBRING_WORKLOAD_H
#define HUBRING_WORKLOAD_H

#include <semaphore.h>

#include "client.h"

enum {
    WORKLOAD_STEPS = 17
};

struct workload {
    struct library *library;
    struct client *client;
    struct handle *writer, *reader; /* on the first disk, or NULL */
    sem_t woken;
    struct error error;
};

void workload_open(struct workload *workload, const char *path);
void workload_close(struct workload *workload);
/* A step that fails may be taken again. */
enum status workload_step(struct workload *workload, unsigned step);
/* A checksum of all that is not derived. It also holds what is in memory to the database. */
uint32_t workload_fingerprint(struct workload *workload);

#endif
