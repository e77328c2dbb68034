#include "committer.h"

#include <unistd.h>

#include "alloc.h"
#include "log.h"

static void begin(struct committer *committer)
{
    if (!committer->in_transaction)
        DB_DO(committer->db, "BEGIN IMMEDIATE");
    committer->in_transaction = true;
    reserve_before_write(committer->reserve, committer->db);
}

/*
 * SQLite leaves the log of a moved database behind, even when it closes. This brings what was
 * acknowledged before the move into the file, wherever that is now.
 */
static void save_log_if_moved(struct committer *committer)
{
    struct error unused;
    if (database_file_require_unmoved(committer->file, &unused) != STATUS_OK)
        db_checkpoint(committer->db, CHECKPOINT_AND_EMPTY);
    db_finish(committer->db, NULL);
}

static void note_health(struct committer *committer, enum status status, const struct error *error)
{
    pthread_mutex_lock(&committer->lock);
    bool changed = status != committer->status;
    committer->status = status;
    if (status != STATUS_OK)
        committer->error = *error;
    pthread_mutex_unlock(&committer->lock);
    if (changed)
        log_line("store: %s", status == STATUS_OK ? "writing again" : error->message);
}

static void commit_batch(struct committer *committer)
{
    struct db *db = committer->db;
    struct commit_jobs batch = STAILQ_HEAD_INITIALIZER(batch);
    struct commit_job *job;

    /* A borrower submits before it lets go, so the batch has all who are in the transaction. */
    pthread_mutex_lock(&committer->connection);
    pthread_mutex_lock(&committer->lock);
    STAILQ_CONCAT(&batch, &committer->waiting);
    pthread_mutex_unlock(&committer->lock);

    bool was_borrowed = committer->in_transaction;
    begin(committer);
    STAILQ_FOREACH (job, &batch, link)
        if (job->apply)
            job->apply(job, db);
    struct error error;
    if (database_file_may_have_moved(committer->watch) &&
        database_file_require_unmoved(committer->file, &error) != STATUS_OK)
        db_refuse(db, STATUS_IO_ERROR, "%s", error.message);
    DB_DO(db, "COMMIT");
    enum status status = db_finish(db, &error);
    db_roll_back(db);
    committer->in_transaction = false;
    bool tried_storage = db_has_written(db) || status != STATUS_OK;
    if (status != STATUS_OK)
        save_log_if_moved(committer);
    reserve_after_commit(committer->reserve, db, status);
    if (tried_storage)
        note_health(committer, status, &error);
    while ((job = STAILQ_FIRST(&batch))) {
        STAILQ_REMOVE_HEAD(&batch, link);
        job->done(job, status, &error);
    }
    wal_checkpoint_if_due(&committer->wal, was_borrowed);
    if (status == STATUS_OK && !was_borrowed && !reserve_is_tight(committer->reserve))
        wal_extend_if_due(&committer->wal);
    pthread_mutex_unlock(&committer->connection);
}

/* False when it is time to stop, and nothing waits. */
static bool wait_for_work(struct committer *committer)
{
    while (sem_wait(&committer->work) != 0) /* a debugger can interrupt it */
        continue;
    return committer_has_waiting(committer);
}

static void *run(void *committer)
{
    while (wait_for_work(committer))
        commit_batch(committer);
    return NULL;
}

void committer_start(struct committer *committer, struct db *db, const struct database_file *file,
                     struct reserve *reserve)
{
    *committer = (struct committer){
        .file = file,
        .watch = database_file_watch(file),
        .reserve = reserve,
        .db = db,
        .connection = PTHREAD_MUTEX_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .committed = PTHREAD_COND_INITIALIZER,
        .waiting = STAILQ_HEAD_INITIALIZER(committer->waiting),
    };
    sem_init(&committer->work, false, 0);
    wal_init(&committer->wal, db);
    committer->thread = xthread(run, committer);
}

void committer_stop(struct committer *committer)
{
    sem_post(&committer->work);
    pthread_join(committer->thread, NULL);
    sem_destroy(&committer->work);
    if (committer->watch >= 0)
        close(committer->watch);
    save_log_if_moved(committer);
}

void committer_submit(struct committer *committer, struct commit_job *job)
{
    pthread_mutex_lock(&committer->lock);
    bool is_first = STAILQ_EMPTY(&committer->waiting);
    STAILQ_INSERT_TAIL(&committer->waiting, job, link);
    pthread_mutex_unlock(&committer->lock);
    if (is_first)
        sem_post(&committer->work);
}

bool committer_has_waiting(struct committer *committer)
{
    pthread_mutex_lock(&committer->lock);
    bool has_waiting = !STAILQ_EMPTY(&committer->waiting);
    pthread_mutex_unlock(&committer->lock);
    return has_waiting;
}

struct borrower {
    struct commit_job job;
    struct committer *committer;
    bool done;
    enum status status;
    struct error *error;
};

static void wake_borrower(struct commit_job *job, enum status status, const struct error *error)
{
    struct borrower *borrower = CONTAINER_OF(job, struct borrower, job);
    struct committer *committer = borrower->committer;
    pthread_mutex_lock(&committer->lock);
    if (status != STATUS_OK) {
        borrower->status = status;
        *borrower->error = *error;
    }
    borrower->done = true;
    pthread_cond_broadcast(&committer->committed);
    pthread_mutex_unlock(&committer->lock);
}

struct db *committer_borrow(struct committer *committer)
{
    pthread_mutex_lock(&committer->connection);
    begin(committer);
    DB_DO(committer->db, "SAVEPOINT borrower");
    return committer->db;
}

enum status committer_return(struct committer *committer, struct error *error)
{
    struct db *db = committer->db;
    struct borrower borrower = {.job.done = wake_borrower, .committer = committer, .error = error};
    if (!db->broken) {
        borrower.status = db_finish(db, error);
        if (borrower.status != STATUS_OK)
            DB_DO(db, "ROLLBACK TO borrower");
        DB_DO(db, "RELEASE borrower");
    }
    committer_submit(committer, &borrower.job);
    pthread_mutex_unlock(&committer->connection);

    pthread_mutex_lock(&committer->lock);
    while (!borrower.done)
        pthread_cond_wait(&committer->committed, &committer->lock);
    pthread_mutex_unlock(&committer->lock);
    return borrower.status;
}

enum status committer_health(struct committer *committer, struct error *error)
{
    pthread_mutex_lock(&committer->lock);
    enum status status = committer->status;
    if (status != STATUS_OK)
        *error = committer->error;
    pthread_mutex_unlock(&committer->lock);
    return status;
}
