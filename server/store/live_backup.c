#include "live_backup.h"

#include <unistd.h>

#include "alloc.h"
#include "backup.h"
#include "database_file.h"

enum {
    TRIES = 500,
    PAUSE = 10 * 1000, /* microseconds */
    LOG_SLACK = 1024 * 1024,
};

struct live_backup {
    struct store *store;
    struct db *view; /* NULL once all is read */
    uint64_t size, done;
    uint64_t log_size; /* as it began */
};

/* Gives the file's size, or 0 if an older view kept some commit out of it. */
static uint64_t try_to_freeze(struct store *store, struct db *view)
{
    uint64_t size = 0;
    struct error unused;
    db_checkpoint(view, CHECKPOINT_NOW); /* most of the work, while the writers go on */
    store_write(store);
    if (db_checkpoint(view, CHECKPOINT_NOW))
        size = db_number(db_query(view, "PRAGMA page_count", NULL)) *
               db_number(db_query(view, "PRAGMA page_size", NULL));
    store_commit(store, &unused);
    return size;
}

static enum status read_piece(void *source, uint64_t offset, uint8_t *bytes, size_t size,
                              struct error *error)
{
    const struct live_backup *backup = source;
    struct store *store = backup->store;
    if (store_log_size(store) > backup->log_size + LOG_SLACK && store_is_nearly_full(store))
        return FAIL(error, STATUS_STORAGE_FULL,
                    "the server's storage has no room for more writes during a backup");
    enum status status = store_read_file(store, offset, bytes, size, error);
    for (uint64_t at = WAL_FLAGS_AT; at < WAL_FLAGS_AT + 2; at++)
        if (at >= offset && at < offset + size)
            bytes[at - offset] = 1; /* which marks it as a backup: see epochs.h */
    return status;
}

enum status live_backup_open(struct store *store, struct live_backup **opened,
                             struct backup_summary *summary, struct error *error)
{
    uint64_t size;
    store_borrow_reserve(store);
    struct db *view = store_read(store);
    for (unsigned tries = 1; !(size = try_to_freeze(store, view)) && db_ok(view); tries++) {
        if (tries == TRIES)
            db_refuse(view, STATUS_BUSY, "a long read of the database holds up the backup");
        usleep(PAUSE);
    }
    store_return_reserve(store);
    if (!db_ok(view))
        return store_end_read(store, view, error);

    struct live_backup *backup = xcalloc(1, sizeof *backup);
    *backup = (struct live_backup){store, view, size, .log_size = store_log_size(store)};
    *summary = (struct backup_summary){.size = size};
    enum status status = backup_summarise(view, read_piece, backup, summary, error);
    if (status == STATUS_OK)
        *opened = backup;
    else
        live_backup_close(backup);
    return status;
}

static void end_view(struct live_backup *backup)
{
    if (backup->view)
        store_end_read(backup->store, backup->view, NULL);
    backup->view = NULL;
}

enum status live_backup_read(struct live_backup *backup, size_t size, struct hr_writer *out,
                             struct error *error)
{
    if (size > backup->size - backup->done)
        size = (size_t)(backup->size - backup->done);
    enum status status = read_piece(backup, backup->done, hr_reserve(out, size), size, error);
    backup->done += size;
    if (backup->done == backup->size)
        end_view(backup);
    return status;
}

void live_backup_close(struct live_backup *backup)
{
    end_view(backup);
    free(backup);
}
