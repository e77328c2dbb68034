/* A change that waits its turn with the commit thread, while its sender goes on. */
#ifndef HUBRING_COMMIT_JOB_H
#define HUBRING_COMMIT_JOB_H

#include <sys/queue.h>

#include "db.h"

/* Both functions run on the commit thread. */
struct commit_job {
    STAILQ_ENTRY(commit_job) link;
    /* Runs its statements, and never refuses. May be NULL. */
    void (*apply)(struct commit_job *job, struct db *db);
    /* The transaction is on stable storage, or has failed. The job may be freed, or sent again. */
    void (*done)(struct commit_job *job, enum status status, const struct error *error);
};

#endif
