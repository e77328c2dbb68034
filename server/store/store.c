#include "store.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alloc.h"
#include "backup.h"
#include "committer.h"
#include "log.h"
#include "migrate.h"

enum {
    READERS = 8, /* all opened at the start, so that reading never needs a new descriptor */
    PRIVATE = S_IRUSR | S_IWUSR,
};

extern const struct embedded_file migrations[];

struct store {
    struct database_file file;
    struct reserve reserve;
    bool is_new;
    struct epochs epochs;
    struct db writer;
    struct committer committer;

    struct db readers[READERS];
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t returned;
    struct db *idle[READERS];
    size_t idle_count;
};

/* A checkpoint syncs the log first, even if it then finds no room. */
static void checkpoint_if_room(struct db *db, enum checkpoint how)
{
    if (!db_ok(db))
        return;
    db_checkpoint(db, how);
    if (db->status == STATUS_STORAGE_FULL)
        db_finish(db, NULL);
}

static bool is_in_wal_mode(struct db *db, const char *pragma)
{
    bool is_wal = false;
    for (struct row mode = db_query(db, pragma, NULL); row_next(&mode);)
        is_wal = hr_span_equal(row_bytes(&mode), hr_span_of_text("wal"));
    return is_wal;
}

/* A library is always in WAL mode, and a backup is not until it is served. */
static void adopt_backup(struct db *db)
{
    if (!is_in_wal_mode(db, "PRAGMA journal_mode") &&
        db_number(db_query(db, "SELECT 1 FROM sqlite_schema WHERE name = 'epochs'", NULL)))
        epochs_drop_last(db);
}

/* With no room to note a new epoch, the last one goes on. */
static struct epochs begin_epoch(struct db *db)
{
    if (db_ok(db)) {
        epochs_begin(db);
        if (db->status == STATUS_STORAGE_FULL)
            db_finish(db, NULL);
    }
    return epochs_load(db);
}

static enum status open_writer(struct store *store, struct error *error)
{
    struct db *db = &store->writer;
    reserve_open(&store->reserve, store->file.path);
    reserve_borrow(&store->reserve);
    db_open(db, store->file.path);
    unsigned version = migrate_version(db, store->file.path, migrations);
    store->is_new = version == 0;
    if (db_ok(db))
        (void)fchmod(store->file.descriptor, PRIVATE); /* a restored copy may be open to all */

    db_script(db, "PRAGMA synchronous = FULL; PRAGMA secure_delete = FAST;"
                  "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216");
    adopt_backup(db);
    if (!is_in_wal_mode(db, "PRAGMA journal_mode = WAL"))
        db_refuse(db, STATUS_IO_ERROR, "%s is on a file system that cannot hold SQLite's log",
                  store->file.path);
    /* A daemon that was killed may have left its last commit unsynced. */
    checkpoint_if_room(db, CHECKPOINT_NOW);
    migrate(db, store->file.path, migrations, version);
    checkpoint_if_room(db, CHECKPOINT_AND_EMPTY);
    store->epochs = begin_epoch(db);
    /* The file alone then shows that it has a log: see backup_file.c. */
    checkpoint_if_room(db, CHECKPOINT_NOW);
    db_drop_cache(db);
    return db_finish(db, error);
}

static enum status open_reader(struct store *store, struct db *db, struct error *error)
{
    db_open(db, store->file.path);
    db_script(db, "PRAGMA query_only = ON; PRAGMA user_version");
    store->idle[store->idle_count++] = db;
    return db_finish(db, error);
}

static void destroy(struct store *store)
{
    for (size_t i = 0; i < READERS; i++)
        db_close(&store->readers[i]);
    db_close(&store->writer);
    if (store->reserve.path)
        reserve_close(&store->reserve);
    database_file_close(&store->file);
    free(store->epochs.ids);
    free(store);
}

enum status store_open(const char *path, struct store **opened, struct error *error)
{
    struct store *store = xcalloc(1, sizeof *store);
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->returned, NULL);

    enum status status = database_file_open(&store->file, path, error);
    if (status == STATUS_OK)
        status = open_writer(store, error);
    for (size_t i = 0; i < READERS && status == STATUS_OK; i++)
        status = open_reader(store, &store->readers[i], error);
    if (status != STATUS_OK) {
        destroy(store);
        return status;
    }
    database_file_note_log(&store->file);
    committer_start(&store->committer, &store->writer, &store->file, &store->reserve);
    store_return_reserve(store);
    if (store->is_new)
        log_line("store: starting a new library in %s", store->file.path);
    *opened = store;
    return STATUS_OK;
}

void store_close(struct store *store)
{
    committer_stop(&store->committer);
    epochs_end(&store->writer);
    db_checkpoint(&store->writer, CHECKPOINT_NOW); /* closing makes none if the file has moved */
    destroy(store);
}

void store_interrupt(struct store *store)
{
    for (size_t i = 0; i < READERS; i++)
        db_interrupt(&store->readers[i]);
}

bool store_is_interrupted(const struct store *store)
{
    return store->readers[0].interrupted;
}

bool store_is_new(const struct store *store)
{
    return store->is_new;
}

const struct epochs *store_epochs(const struct store *store)
{
    return &store->epochs;
}

enum status store_health(struct store *store, struct error *error)
{
    return committer_health(&store->committer, error);
}

struct db *store_read(struct store *store)
{
    pthread_mutex_lock(&store->lock);
    while (store->idle_count == 0)
        pthread_cond_wait(&store->returned, &store->lock);
    struct db *db = store->idle[--store->idle_count];
    pthread_mutex_unlock(&store->lock);
    if (db->statement_count == 0) /* not before its first use, since this loads the schema */
        db_script(db, "PRAGMA cache_size = -512");
    DB_DO(db, "BEGIN");
    return db;
}

enum status store_end_read(struct store *store, struct db *db, struct error *error)
{
    enum status status = db_finish(db, error);
    db_roll_back(db);
    pthread_mutex_lock(&store->lock);
    store->idle[store->idle_count++] = db;
    pthread_cond_signal(&store->returned);
    pthread_mutex_unlock(&store->lock);
    return status;
}

struct db *store_write(struct store *store)
{
    return committer_borrow(&store->committer);
}

enum status store_commit(struct store *store, struct error *error)
{
    return committer_return(&store->committer, error);
}

bool store_has_waiting(struct store *store)
{
    return committer_has_waiting(&store->committer);
}

void store_submit(struct store *store, struct commit_job *job)
{
    committer_submit(&store->committer, job);
}

void store_borrow_reserve(struct store *store)
{
    reserve_borrow(&store->reserve);
}

void store_return_reserve(struct store *store)
{
    if (!reserve_return(&store->reserve))
        return;
    struct error unused;
    store_write(store);
    store_commit(store, &unused);
}

enum status store_temporary_file(struct store *store, int *descriptor, struct error *error)
{
    char path[PATH_MAX];
    enum status status = backup_create_beside(store->file.path, path, descriptor, error);
    if (status == STATUS_OK)
        unlink(path);
    return status;
}

enum status store_read_file(struct store *store, uint64_t offset, uint8_t *bytes, size_t size,
                            struct error *error)
{
    ssize_t got = pread(store->file.descriptor, bytes, size, (off_t)offset);
    if (got == (ssize_t)size)
        return STATUS_OK;
    return FAIL(error, STATUS_IO_ERROR, "cannot read the database: %s",
                got < 0 ? strerror(errno) : "it is cut off");
}

uint64_t store_log_size(struct store *store)
{
    struct stat log;
    return stat(store->file.log_path, &log) == 0 ? (uint64_t)log.st_size : 0;
}

bool store_is_nearly_full(struct store *store)
{
    return reserve_volume_is_nearly_full(&store->reserve);
}
