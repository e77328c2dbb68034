/* libhubring while the server is killed and restarted. */
#include <pthread.h>

#include "rig.h"

static void restart(struct rig *rig)
{
    rig_kill(rig);
    rig_start(rig);
}

static void every_disk_is_opened_again_as_it_was(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *writer = open_disk(rig->client, "work", HUBRING_WRITE), *pinned;
    struct hubring_disk *scratch = open_disk(rig->client, "work", HUBRING_SCRATCH);
    uint64_t number = hubring_disk_info(writer)->number;
    assert_int_equal(hubring_open_number(rig->client, number, 1, HUBRING_READ, &pinned), 0);
    assert_int_equal(fill_sector(writer, 0, 1), HUBRING_OK);
    for (uint8_t i = 1; i <= 6; i++)
        assert_int_equal(fill_sector(scratch, 1 + i % 2U, i), HUBRING_OK);
    RIG_COMMAND(rig, "rename", "work", "renamed");

    restart(rig);
    assert_int_equal(fill_sector(writer, 3, 3), HUBRING_OK);
    assert_string_equal(hubring_disk_info(writer)->name, "renamed");
    assert_int_equal(sector_value(writer, 0), 1);
    assert_int_equal(sector_value(pinned, 0), 0);
    assert_int_equal(sector_value(scratch, 0), 0);
    assert_int_equal(sector_value(scratch, 1), 6);
    assert_int_equal(sector_value(scratch, 2), 5);
}

static void held_changes_go_in_order(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE);
    rig_kill(rig);
    assert_int_equal(fill_sector(disk, 0, 1), HUBRING_OFFLINE);
    assert_int_equal(fill_sector(disk, 0, 2), HUBRING_OFFLINE);
    assert_contains(hubring_message(rig->client), "cannot reach the server at 127.0.0.1");
    assert_int_equal(hubring_descriptor(rig->client), -1);

    rig_start(rig);
    while (hubring_disk_info(disk)->revision < 3)
        assert_null(hubring_next_event(rig->client, 10));
    assert_int_equal(hubring_flush(disk), HUBRING_OK);
    assert_int_equal(sector_value(open_disk(rig->other, "work", HUBRING_READ), 0), 2);
}

/* A thread. Gives the disk if the write succeeds. */
static void *write_a_sector(void *disk)
{
    return fill_sector(disk, 0, 9) == HUBRING_OK ? disk : NULL;
}

static void a_call_waits_for_the_server(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE);
    hubring_set_timeouts(rig->client, PATIENCE_MS, PATIENCE_MS);
    rig_kill(rig);
    pthread_t writer;
    void *written;
    assert_int_equal(pthread_create(&writer, NULL, write_a_sector, disk), 0);
    rig_start(rig);
    pthread_join(writer, &written);
    assert_non_null(written);
    assert_int_equal(hubring_disk_info(disk)->revision, 2);
}

/* The stopped server has the request, and carries it out after the client has given up. */
static void a_write_whose_answer_is_lost_counts_once(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE);
    open_disk(rig->other, "work", HUBRING_READ);
    rig_pause(rig);
    hubring_set_timeouts(rig->client, 50, 0);
    assert_int_equal(fill_sector(disk, 0, 4), HUBRING_OFFLINE);
    assert_contains(hubring_message(rig->client), "does not answer");
    rig_resume(rig);
    await_event(rig->other, HUBRING_EVENT_CHANGED);

    restart(rig);
    hubring_set_timeouts(rig->client, PATIENCE_MS, 0);
    assert_int_equal(hubring_flush(disk), HUBRING_OK);
    assert_int_equal(hubring_disk_info(disk)->revision, 2);
}

static void taking_events_does_not_wait_for_a_server_that_hangs(void **state)
{
    struct rig *rig = *state;
    open_disk(rig->client, "work", HUBRING_READ);
    restart(rig);
    assert_int_equal(fill_sector(open_disk(rig->other, "work", HUBRING_WRITE), 0, 1), HUBRING_OK);
    rig_pause(rig);
    hubring_set_timeouts(rig->client, -1, 0); /* so a call that waits never returns */
    assert_null(hubring_next_event(rig->client, 30));
    assert_null(hubring_next_event(rig->client, 0));
    assert_int_equal(hubring_descriptor(rig->client), -1);
    rig_resume(rig);
    await_event(rig->client, HUBRING_EVENT_CHANGED);
}

static struct hubring_disk *lose_a_race(struct rig *rig, unsigned mode)
{
    struct hubring_disk *disk = open_disk(rig->client, "work", mode);
    assert_int_equal(fill_sector(disk, 0, 1), HUBRING_OK);
    rig_kill(rig);
    assert_int_equal(fill_sector(disk, 1, 2), HUBRING_OFFLINE);
    rig_start(rig);
    assert_int_equal(fill_sector(open_disk(rig->other, "work", HUBRING_WRITE), 2, 3), HUBRING_OK);
    return disk;
}

static void refused_changes_are_reported(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = lose_a_race(rig, HUBRING_WRITE);
    await_event(rig->client, HUBRING_EVENT_REPLACED);
    assert_int_equal(hubring_close(disk), HUBRING_STALE);
    assert_int_equal(sector_value(open_disk(rig->other, "work", HUBRING_READ), 1), 0);
}

static void refused_changes_can_become_a_new_disk(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = lose_a_race(rig, HUBRING_WRITE | HUBRING_RESCUE);
    assert_int_equal(fill_sector(disk, 3, 4), HUBRING_OK);
    assert_ptr_equal(await_event(rig->client, HUBRING_EVENT_RESCUED).disk, disk);
    assert_string_equal(hubring_disk_info(disk)->name, "work (2)");
    assert_int_equal(fill_sector(disk, 4, 5), HUBRING_OK);

    static const uint8_t rescued[] = {1, 2, 0, 4, 5}, original[] = {1, 0, 3, 0, 0};
    struct hubring_disk *new = open_disk(rig->other, "work (2)", HUBRING_READ);
    struct hubring_disk *old = open_disk(rig->other, "work", HUBRING_READ);
    for (unsigned n = 0; n < sizeof rescued; n++) {
        assert_int_equal(sector_value(new, n), rescued[n]);
        assert_int_equal(sector_value(old, n), original[n]);
    }
}

static void what_was_missed_comes_as_events(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *writer = open_disk(rig->other, "work", HUBRING_WRITE), *none;
    open_disk(rig->client, "work", HUBRING_READ);
    assert_int_equal(hubring_open_drive(rig->client, 2, HUBRING_READ, &none), HUBRING_NO_DISK);
    restart(rig);
    assert_int_equal(fill_sector(writer, 0, 1), HUBRING_OK);
    assert_int_equal(hubring_close(writer), HUBRING_OK);
    RIG_COMMAND(rig, "protect", "work", "on");
    RIG_COMMAND(rig, "insert", "one", "2", "work");

    await_event(rig->client, HUBRING_EVENT_CHANGED);
    await_event(rig->client, HUBRING_EVENT_PROTECT);
    await_event(rig->client, HUBRING_EVENT_FREE);
    assert_int_equal(await_event(rig->client, HUBRING_EVENT_DRIVE).unit, 2);
    assert_null(hubring_next_event(rig->client, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_disk_is_opened_again_as_it_was),
        RIG_TEST(held_changes_go_in_order),
        RIG_TEST(a_call_waits_for_the_server),
        RIG_TEST(a_write_whose_answer_is_lost_counts_once),
        RIG_TEST(taking_events_does_not_wait_for_a_server_that_hangs),
        RIG_TEST(refused_changes_are_reported),
        RIG_TEST(refused_changes_can_become_a_new_disk),
        RIG_TEST(what_was_missed_comes_as_events),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
