#include "epochs.h"

#include "alloc.h"

void epochs_begin(struct db *db)
{
    DB_DO(db, "INSERT INTO epochs (id, running) VALUES (random() | 1, 1)"); /* 0 stands for none */
}

void epochs_end(struct db *db)
{
    DB_DO(db, "UPDATE epochs SET running = 0 WHERE running");
}

bool epochs_last_is_running(struct db *db)
{
    return db_number(db_query(db, "SELECT running FROM epochs ORDER BY serial DESC", NULL));
}

void epochs_drop_last(struct db *db)
{
    DB_DO(db, "DELETE FROM epochs WHERE serial > 1 AND serial = (SELECT max(serial) FROM epochs)");
}

struct epochs epochs_load(struct db *db)
{
    struct epochs epochs = {0};
    struct row row = db_query(db, "SELECT id FROM epochs ORDER BY serial", NULL);
    while (row_next(&row)) {
        epochs.ids = xgrow(epochs.ids, epochs.count, sizeof *epochs.ids);
        epochs.ids[epochs.count++] = row_number(&row);
    }
    if (epochs.count == 0)
        db_refuse(db, STATUS_IO_ERROR, "the database is damaged: it has lost its identity");
    return epochs;
}

struct hr_identity epochs_identity(const struct epochs *epochs)
{
    return (struct hr_identity){epochs->ids[0], epochs->ids[epochs->count - 1]};
}

bool epochs_include(const struct epochs *epochs, uint64_t id)
{
    for (size_t i = epochs->count; i > 0; i--)
        if (epochs->ids[i - 1] == id)
            return true;
    return false;
}
