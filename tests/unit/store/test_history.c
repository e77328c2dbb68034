#include "testing.h"

#include "delta.h"
#include "disk_table.h"
#include "episode_table.h"
#include "prune.h"
#include "replay.h"
#include "snapshot_table.h"
#include "verify.h"

enum {
    TRACKS = 4,
    SECTORS = 8,
    REVISIONS = 6000,
    SECOND_EPISODE = 5001,
    SNAPSHOT = 300,
};

/* One disk whose revision n, made at time n, is disks[n]. */
struct past {
    struct store *store;
    uint64_t id;
    struct disk *disks;
};

static void change(struct disk *disk, struct dice *dice)
{
    struct hr_sector sectors[SECTORS] = {0};
    for (unsigned cylinder = disk->cylinders; cylinder < TRACKS; cylinder++)
        disk_format(disk, cylinder, 0, sectors, SECTORS);
    uint8_t data[128];
    dice_fill(dice, data, sizeof data);
    struct place place = {(uint8_t)dice_roll(dice, TRACKS), 0, (uint8_t)dice_roll(dice, SECTORS)};
    disk_write(disk, place, HR_MARK_DATA, data);
}

static void add_revisions(struct db *db, struct past *past)
{
    struct dice dice = {1};
    size_t backlog = 0;
    for (uint64_t n = 1; n <= REVISIONS; n++) {
        struct disk *disk = &past->disks[n];
        *disk = disk_copy(disk - 1);
        change(disk, &dice);
        struct revision revision = {past->id, n, n - 1, (int64_t)n, .delta.bytes = buffer_new()};
        delta_put(&revision.delta.bytes, disk - 1, disk);
        backlog += revision.delta.bytes.size;
        history_add(db, &revision);
        buffer_free(&revision.delta.bytes);
        if (history_keyframe_is_due(backlog, disk)) {
            revision = history_keyframe(&revision, disk);
            history_add_keyframe(db, &revision);
            buffer_free(&revision.delta.bytes);
            backlog = 0;
        }
    }
}

static struct past make_past(void)
{
    struct past past = {.disks = xcalloc(REVISIONS + 1, sizeof *past.disks)};
    struct error error;
    assert_ok(store_open("library.db", &past.store, &error), &error);
    struct db *db = store_write(past.store);
    past.id = disk_table_add(db, &(struct disk_info){.name = "work"}, NULL);
    add_revisions(db, &past);
    episode_table_add(db, past.id, &(struct episode){.first = 1});
    episode_table_add(db, past.id, &(struct episode){.first = 2});
    episode_table_add(db, past.id, &(struct episode){.first = SECOND_EPISODE});
    snapshot_table_add(db, past.id, &(struct snapshot){.name = "kept", .revision = SNAPSHOT});
    assert_ok(store_commit(past.store, &error), &error);
    return past;
}

static void end_past(struct past *past)
{
    store_close(past->store);
    for (size_t n = 0; n <= REVISIONS; n++)
        disk_free(&past->disks[n]);
    free(past->disks);
}

/* Whatever loads must be right. */
static enum status load(const struct past *past, uint64_t revision)
{
    struct db *db = store_read(past->store);
    struct replay replay = replay_load(db, past->id, revision);
    enum status status = store_end_read(past->store, db, NULL);
    assert_true(disk_equal(&replay.disk, &past->disks[status == STATUS_OK ? revision : 0]));
    disk_free(&replay.disk);
    return status;
}

static void assert_flaw(const struct past *past, uint64_t revision)
{
    struct verify_report report = {0};
    struct db *db = store_read(past->store);
    verify_database(db, &report);
    verify_disk(db, past->id, &report);
    store_end_read(past->store, db, NULL);
    assert_int_equal(report.flaw_count, revision != 0);
    assert_int_equal(report.flaws ? report.flaws->revision : 0, revision);
    free(report.flaws);
}

static uint64_t run_sql(const struct past *past, const char *sql)
{
    struct error error;
    uint64_t number = db_number(db_query(store_write(past->store), sql, NULL));
    assert_ok(store_commit(past->store, &error), &error);
    return number;
}

static void keyframes_are_thinned_and_every_revision_loads(void **state)
{
    (void)state;
    struct past past = make_past();
    assert_int_equal(run_sql(&past, "SELECT group_concat(serial) = '4,8,11,12' FROM keyframes"), 1);
    for (uint64_t revision = 1; revision <= REVISIONS; revision += 97)
        assert_int_equal(load(&past, revision), STATUS_OK);
    assert_int_equal(load(&past, REVISIONS + 1), STATUS_NOT_FOUND);
    assert_flaw(&past, 0);
    end_past(&past);
}

static void damage_to_any_column_is_reported_and_never_served(void **state)
{
    (void)state;
#define AT_100 " WHERE id = 1 << 36 | 100"
    static const char *const damages[][2] = {
        {"UPDATE revisions SET time = time + 1" AT_100, "UPDATE revisions SET time = 100" AT_100},
        {"UPDATE revisions SET gap = 99" AT_100, "UPDATE revisions SET gap = 0" AT_100},
        {"UPDATE revisions SET size = 9" AT_100, "UPDATE revisions SET size = 0" AT_100},
        {"UPDATE revisions SET container = 'vz'" AT_100,
         "UPDATE revisions SET container = NULL" AT_100},
        {"UPDATE revisions SET delta = zeroblob(138)" AT_100, NULL},
    };
    struct past past = make_past();
    for (size_t i = 0; i < HR_COUNT(damages); i++) {
        assert_int_equal(load(&past, 101), STATUS_OK);
        run_sql(&past, damages[i][0]);
        assert_int_equal(load(&past, 99), STATUS_OK);
        assert_int_equal(load(&past, 101), STATUS_IO_ERROR);
        assert_int_equal(load(&past, REVISIONS), STATUS_OK);
        assert_flaw(&past, 100);
        if (damages[i][1])
            run_sql(&past, damages[i][1]);
    }
    run_sql(&past, "DELETE FROM revisions" AT_100);
    assert_int_equal(load(&past, 101), STATUS_IO_ERROR);
    assert_flaw(&past, 101);
    end_past(&past);
}

static void a_damaged_keyframe_is_reported_and_passed_over(void **state)
{
    (void)state;
    struct past past = make_past();
    uint64_t key = run_sql(&past, "UPDATE keyframes SET checksum = ~checksum WHERE serial = 12"
                                  " RETURNING id");
    assert_int_equal(load(&past, REVISIONS), STATUS_OK);
    assert_flaw(&past, key & MAX_REVISION);
    end_past(&past);
}

static void prune_keeps_the_landmarks_and_all_that_is_recent(void **state)
{
    (void)state;
    enum {
        CUTOFF = 5990,
        KEPT = 3 + REVISIONS - (CUTOFF - 1) + 1,
    };
    struct past past = make_past();
    struct error error;
    uint64_t forecast = 0, removed = 0;
    assert_ok(prune_disk(past.store, past.id, CUTOFF, true, &forecast, &error), &error);
    assert_int_equal(run_sql(&past, "SELECT count(*) FROM revisions"), REVISIONS);
    for (int twice = 0; twice < 2; twice++)
        assert_ok(prune_disk(past.store, past.id, CUTOFF, false, &removed, &error), &error);
    assert_int_equal(forecast, REVISIONS - KEPT);
    assert_int_equal(removed, forecast);

    for (uint64_t n = 1; n <= REVISIONS; n++) {
        bool kept = n == 1 || n == SNAPSHOT || n == SECOND_EPISODE - 1 || n >= CUTOFF - 1;
        assert_int_equal(load(&past, n), kept ? STATUS_OK : STATUS_NOT_FOUND);
    }
    assert_flaw(&past, 0);
    end_past(&past);
}

static void *prune_everything(void *argument)
{
    struct past *past = argument;
    uint64_t removed = 0;
    struct error error;
    bool done = prune_disk(past->store, past->id, INT64_MAX, false, &removed, &error) == STATUS_OK;
    return done ? past : NULL;
}

/* Prune makes its first step ready while the snapshot is not yet committed. */
static void prune_keeps_a_snapshot_that_is_made_meanwhile(void **state)
{
    (void)state;
    enum {
        LATE_SNAPSHOT = SNAPSHOT / 2
    };
    struct past past = make_past();
    struct db *db = store_write(past.store);
    snapshot_table_add(db, past.id, &(struct snapshot){.name = "late", .revision = LATE_SNAPSHOT});
    pthread_t pruner = xthread(prune_everything, &past);
    for (uint64_t n = 1; n <= SNAPSHOT; n++) /* far more work than that step is */
        assert_int_equal(load(&past, n), STATUS_OK);
    struct error error;
    assert_ok(store_commit(past.store, &error), &error);
    void *done;
    pthread_join(pruner, &done);
    assert_non_null(done);

    assert_int_equal(load(&past, LATE_SNAPSHOT), STATUS_OK);
    assert_int_equal(load(&past, LATE_SNAPSHOT - 1), STATUS_NOT_FOUND);
    assert_int_equal(load(&past, LATE_SNAPSHOT + 1), STATUS_NOT_FOUND);
    assert_flaw(&past, 0);
    end_past(&past);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(keyframes_are_thinned_and_every_revision_loads),
        test_in_folder(damage_to_any_column_is_reported_and_never_served),
        test_in_folder(a_damaged_keyframe_is_reported_and_passed_over),
        test_in_folder(prune_keeps_the_landmarks_and_all_that_is_recent),
        test_in_folder(prune_keeps_a_snapshot_that_is_made_meanwhile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
