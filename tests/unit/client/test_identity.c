/* What libhubring does when its disk, or its whole library, is gone. */
#include "rig.h"

static void replace_library(struct rig *rig)
{
    rig_kill(rig);
    rig_remove_library(rig);
    rig_start(rig);
    RIG_COMMAND(rig, "new", "work", "--system", "laser");
}

static void another_library_gets_no_writes(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *writer = open_disk(rig->client, "work", HUBRING_WRITE);
    struct hubring_disk *reader = open_disk(rig->other, "work", HUBRING_READ), *again;
    struct hubring_info seen = *hubring_disk_info(writer);
    uint64_t library = hubring_library(rig->client);
    replace_library(rig);

    assert_int_equal(fill_sector(writer, 0, 7), HUBRING_STALE);
    assert_int_not_equal(hubring_library(rig->client), library);
    assert_ptr_equal(await_event(rig->other, HUBRING_EVENT_REPLACED).disk, reader);
    assert_int_equal(hubring_reopen(rig->client, seen.epoch, seen.number, 0, HUBRING_READ, &again),
                     HUBRING_STALE);
    assert_int_equal(sector_value(open_disk(rig->client, "work", HUBRING_READ), 0), 0);
}

static void writes_for_another_library_are_rescued(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE | HUBRING_RESCUE);
    replace_library(rig);

    assert_int_equal(fill_sector(disk, 0, 7), HUBRING_OK);
    assert_true(await_event(rig->client, HUBRING_EVENT_RESCUED).without_base);
    assert_int_equal(sector_value(open_disk(rig->other, "work", HUBRING_READ), 0), 0);
    assert_int_equal(sector_value(open_disk(rig->other, "work (2)", HUBRING_READ), 0), 7);
}

static void writes_for_a_purged_disk_are_rescued(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE | HUBRING_RESCUE);
    RIG_COMMAND(rig, "delete", "work");
    RIG_COMMAND(rig, "purge", "work", "--yes");

    assert_int_equal(fill_sector(disk, 0, 7), HUBRING_OK);
    assert_int_equal(fill_sector(disk, 1, 8), HUBRING_OK);
    struct hubring_disk *rescued = open_disk(rig->other, "work", HUBRING_READ);
    assert_int_equal(sector_value(rescued, 0), 7);
    assert_int_equal(sector_value(rescued, 1), 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(another_library_gets_no_writes),
        RIG_TEST(writes_for_another_library_are_rescued),
        RIG_TEST(writes_for_a_purged_disk_are_rescued),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
