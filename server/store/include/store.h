/*
 * The database. The functions of the other headers here work on a connection from store_read or
 * store_write, and leave their failures in it, for store_end_read or store_commit to give.
 */
#ifndef HUBRING_STORE_H
#define HUBRING_STORE_H

#include "commit_job.h"
#include "epochs.h"

struct store;

/* Creates or migrates the database, and refuses one that is in use, foreign or too new. */
enum status store_open(const char *path, struct store **opened, struct error *error);
void store_close(struct store *store);
/* Fails every read from now on, which ends all long work. Writes go on. */
void store_interrupt(struct store *store);
bool store_is_interrupted(const struct store *store);
bool store_is_new(const struct store *store);
/* They do not change while the store is open. */
const struct epochs *store_epochs(const struct store *store);
/* STATUS_OK, or how the latest commit failed. */
enum status store_health(struct store *store, struct error *error);

/* A view of all that is on stable storage now. A thread takes one at a time. */
struct db *store_read(struct store *store);
enum status store_end_read(struct store *store, struct db *db, struct error *error);

/* All or nothing. Every other writer waits meanwhile, so prepare whatever takes time first. */
struct db *store_write(struct store *store);
enum status store_commit(struct store *store, struct error *error);
/* The same without waiting. */
void store_submit(struct store *store, struct commit_job *job);
/* Bulk work asks this after each item, and commits at once if so, which takes the others along. */
bool store_has_waiting(struct store *store);

/* Put these around work that must succeed on a full volume, and outside store_write. */
void store_borrow_reserve(struct store *store);
void store_return_reserve(struct store *store);
bool store_is_nearly_full(struct store *store);

/* The database's file as it is on storage, and the size of the log that goes with it. */
enum status store_read_file(struct store *store, uint64_t offset, uint8_t *bytes, size_t size,
                            struct error *error);
uint64_t store_log_size(struct store *store);

/* A private file with no name, beside the database. The caller closes it. */
enum status store_temporary_file(struct store *store, int *descriptor, struct error *error);

#endif
