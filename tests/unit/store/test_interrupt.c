/* A server that is told to stop ends its long work, and loses no write. */
#include <stdatomic.h>
#include <unistd.h>

#include "prune.h"
#include "testing.h"

struct reading {
    struct store *store;
    atomic_bool begun;
    enum status status;
    struct error error;
};

static void *read_for_ever(void *argument)
{
    struct reading *reading = argument;
    struct db *db = store_read(reading->store);
    struct row row = db_query(db,
                              "WITH RECURSIVE n(i) AS (VALUES (0) UNION ALL SELECT i + 1 FROM n)"
                              " SELECT i FROM n WHERE i = 0",
                              NULL);
    reading->begun = row_next(&row);
    row_next(&row);
    reading->status = store_end_read(reading->store, db, &reading->error);
    return NULL;
}

static void reads_end_and_writes_go_on(void **state)
{
    (void)state;
    struct reading reading = {0};
    struct error error;
    assert_ok(store_open("library.db", &reading.store, &error), &error);
    pthread_t reader = xthread(read_for_ever, &reading);
    while (!reading.begun)
        usleep(1000);
    store_interrupt(reading.store);
    pthread_join(reader, NULL);
    assert_status(STATUS_IO_ERROR, reading.status, &reading.error);
    assert_contains(reading.error.message, "stopping");

    uint64_t removed = 0;
    assert_status(STATUS_IO_ERROR, prune_disk(reading.store, 1, 0, false, &removed, &error),
                  &error);
    assert_contains(error.message, "stopping");
    assert_true(DB_DO(store_write(reading.store), "INSERT INTO purges VALUES (7)"));
    assert_ok(store_commit(reading.store, &error), &error);
    store_close(reading.store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(reads_end_and_writes_go_on)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
