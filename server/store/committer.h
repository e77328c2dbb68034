/*
 * The writing connection, and the thread that commits whatever is waiting in one transaction.
 *
 * There are two ways into the next transaction. A thread that must not wait submits a job. Any
 * other borrows the connection, runs its statements itself, and then waits for the commit.
 * If the transaction fails, everything in it fails.
 */
#ifndef HUBRING_COMMITTER_H
#define HUBRING_COMMITTER_H

#include <pthread.h>
#include <semaphore.h>

#include "commit_job.h"
#include "database_file.h"
#include "reserve.h"
#include "wal.h"

STAILQ_HEAD(commit_jobs, commit_job);

struct committer {
    pthread_t thread;
    const struct database_file *file;
    int watch; /* on that file */
    struct reserve *reserve;
    sem_t work; /* posted for the first job of each batch, and to stop */

    pthread_mutex_t connection; /* guards the next three; taken before `lock` */
    struct db *db;
    struct wal wal;
    bool in_transaction;

    pthread_mutex_t lock; /* guards the rest, and is never held for long */
    pthread_cond_t committed;
    struct commit_jobs waiting;
    enum status status; /* of the latest commit */
    struct error error;
};

void committer_start(struct committer *committer, struct db *db, const struct database_file *file,
                     struct reserve *reserve);
/* Commits what still waits. */
void committer_stop(struct committer *committer);
void committer_submit(struct committer *committer, struct commit_job *job);
bool committer_has_waiting(struct committer *committer);

struct db *committer_borrow(struct committer *committer);
/* Undoes the borrower's statements if it refused, and otherwise waits until they are stable. */
enum status committer_return(struct committer *committer, struct error *error);
enum status committer_health(struct committer *committer, struct error *error);

#endif
