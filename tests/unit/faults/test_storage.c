/* Power cuts, I/O errors and a full disk, at every point of a workload in turn. */
#include "testing.h"

#include <sqlite3.h>
#include <stdio.h>

#include "storage.h"
#include "workload.h"

/* What the library holds after 0 steps, after 1, and so on, when nothing goes wrong. */
static void take_fingerprints(uint32_t fingerprints[WORKLOAD_STEPS + 1])
{
    struct workload workload;
    workload_open(&workload, "reference.db");
    fingerprints[0] = workload_fingerprint(&workload);
    for (unsigned step = 0; step < WORKLOAD_STEPS; step++) {
        assert_ok(workload_step(&workload, step), &workload.error);
        fingerprints[step + 1] = workload_fingerprint(&workload);
        assert_int_not_equal(fingerprints[step + 1], fingerprints[step]);
    }
    workload_close(&workload);
}

/* The fingerprint of a library that must be sound. */
static uint32_t inspect(const char *path)
{
    struct workload workload;
    struct verify_report report;
    workload_open(&workload, path);
    assert_ok(library_verify(workload.library, &report, &workload.error), &workload.error);
    assert_int_equal(report.flaw_count, 0);
    uint32_t fingerprint = workload_fingerprint(&workload);
    workload_close(&workload);
    return fingerprint;
}

/* How many power cuts would have lost an acknowledged step, or left half of one. */
static unsigned count_losses(const char *synchronous)
{
    uint32_t fingerprints[WORKLOAD_STEPS + 1];
    take_fingerprints(fingerprints);
    storage_install(synchronous);
    storage_record();
    struct workload workload;
    workload_open(&workload, STORAGE_DATABASE);
    unsigned syncs_when_acknowledged[WORKLOAD_STEPS];
    for (unsigned step = 0; step < WORKLOAD_STEPS; step++) {
        assert_ok(workload_step(&workload, step), &workload.error);
        syncs_when_acknowledged[step] = storage_syncs();
    }
    workload_close(&workload);

    unsigned syncs = storage_syncs(), losses = 0, done = 0;
    storage_install(NULL);
    for (unsigned sync = 0; sync <= syncs; sync++) {
        while (done < WORKLOAD_STEPS && syncs_when_acknowledged[done] <= sync)
            done++;
        char path[64];
        snprintf(path, sizeof path, "%u/" STORAGE_DATABASE, sync);
        uint32_t found = inspect(path);
        losses += found != fingerprints[done] &&
                  (done == WORKLOAD_STEPS || found != fingerprints[done + 1]);
    }
    print_message("%u of %u power cuts lost something\n", losses, syncs + 1);
    return losses;
}

static void no_power_cut_loses_an_acknowledged_change(void **state)
{
    (void)state;
    assert_int_equal(count_losses(NULL), 0);
}

static void with_syncing_off_power_cuts_do_lose(void **state)
{
    (void)state;
    assert_int_not_equal(count_losses("OFF"), 0);
}

static void with_syncs_only_at_checkpoints_they_lose_too(void **state)
{
    (void)state;
    assert_int_not_equal(count_losses("1"), 0);
}

static void what_a_killed_daemon_left_is_synced_before_it_is_served(void **state)
{
    (void)state;
    struct workload killed, next;
    workload_open(&killed, "killed.db");
    assert_ok(workload_step(&killed, 0), &killed.error);
    assert_int_equal(system("cp killed.db library.db && cp killed.db-wal library.db-wal"), 0);
    workload_close(&killed);

    storage_install(NULL);
    storage_record();
    workload_open(&next, STORAGE_DATABASE);
    char path[64];
    snprintf(path, sizeof path, "%u/" STORAGE_DATABASE, storage_syncs());
    uint32_t served = workload_fingerprint(&next);
    workload_close(&next);
    storage_install(NULL);
    assert_int_equal(inspect(path), served);
}

/* Fails the first write of a step, then the second, and so on until it goes through. */
static unsigned fail_each_write(struct workload *workload, unsigned step, int result,
                                enum status expected, uint32_t before)
{
    for (unsigned nth = 1;; nth++) {
        storage_fail(nth, result);
        enum status status = workload_step(workload, step);
        if (status == STATUS_OK) {
            storage_heal();
            return nth - 1;
        }
        assert_status(expected, status, &workload->error);
        assert_status(expected, library_health(workload->library, &workload->error),
                      &workload->error);
        assert_int_equal(workload_fingerprint(workload), before);
        assert_true(storage_heal());
    }
}

static void survive(int result, enum status expected)
{
    uint32_t fingerprints[WORKLOAD_STEPS + 1];
    take_fingerprints(fingerprints);
    storage_install(NULL);
    struct workload workload;
    workload_open(&workload, STORAGE_DATABASE);
    unsigned failures = 0;
    for (unsigned step = 0; step < WORKLOAD_STEPS; step++) {
        unsigned count = fail_each_write(&workload, step, result, expected, fingerprints[step]);
        assert_int_not_equal(count, 0);
        assert_int_equal(workload_fingerprint(&workload), fingerprints[step + 1]);
        failures += count;
    }
    assert_ok(library_health(workload.library, &workload.error), &workload.error);

    /* Closing moves the log into the database, which can fail at each write too. */
    for (unsigned nth = 1;; nth++, failures++) {
        storage_fail(nth, result);
        workload_close(&workload);
        if (!storage_heal())
            break;
        workload_open(&workload, STORAGE_DATABASE);
        assert_int_equal(workload_fingerprint(&workload), fingerprints[WORKLOAD_STEPS]);
    }
    assert_int_equal(inspect(STORAGE_DATABASE), fingerprints[WORKLOAD_STEPS]);
    print_message("%u failures were injected\n", failures);
}

static void an_io_error_at_any_write_changes_nothing(void **state)
{
    (void)state;
    survive(SQLITE_IOERR_WRITE, STATUS_IO_ERROR);
}

static void a_full_disk_at_any_write_changes_nothing(void **state)
{
    (void)state;
    survive(SQLITE_FULL, STATUS_STORAGE_FULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(no_power_cut_loses_an_acknowledged_change),
        test_in_folder(with_syncing_off_power_cuts_do_lose),
        test_in_folder(with_syncs_only_at_checkpoints_they_lose_too),
        test_in_folder(what_a_killed_daemon_left_is_synced_before_it_is_served),
        test_in_folder(an_io_error_at_any_write_changes_nothing),
        test_in_folder(a_full_disk_at_any_write_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
