/* Each call of libhubring, while the server stays up. */
#include <stdio.h>
#include <string.h>

#include "rig.h"
#include "sockets.h"

static void sectors_are_written_formatted_and_read(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "WORK", HUBRING_WRITE);
    const struct hubring_info *info = hubring_disk_info(disk);
    assert_string_equal(info->name, "work");
    assert_int_equal(info->system, HUBRING_LASER);
    assert_int_equal(info->cylinders, 40);
    assert_int_equal(fill_sector(disk, 11, 0xA5), HUBRING_OK);
    assert_int_equal(info->revision, 2);
    assert_int_equal(sector_value(disk, 11), 0xA5);

    struct hubring_id id;
    unsigned position, count;
    struct hubring_address eleventh = {.by = HUBRING_BY_LOGICAL, .n = 16 + 11};
    assert_int_equal(hubring_idam(disk, eleventh, &id, &position, &count), HUBRING_OK);
    assert_true(id.c == 1 && id.r == 11 && position == 1 && count == 16);

    /* What one call gave goes straight into the next. */
    const struct hubring_sector *track;
    size_t size;
    assert_int_equal(hubring_read_track(disk, 1, 0, &track, &size), HUBRING_OK);
    struct hubring_sector two[] = {track[0], track[1]};
    two[1].id.flags = HUBRING_BAD_DATA;
    assert_int_equal(hubring_format(disk, 1, 0, two, 2), HUBRING_OK);
    struct hubring_sector sector;
    struct hubring_address at = {.cylinder = 1, .n = 11};
    assert_int_equal(hubring_read(disk, at, &sector), HUBRING_CHECKSUM);
    assert_int_equal(sector.data[SECTOR_SIZE - 1], 0xA5);
    assert_int_equal(fill_sector(disk, 5, 1), HUBRING_SECTOR_NOT_FOUND);
    assert_int_equal(hubring_close(disk), HUBRING_OK);
}

static void images_are_got_put_and_kept(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *scratch = open_disk(rig->client, "work", HUBRING_SCRATCH);
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE);
    assert_int_equal(fill_sector(scratch, 3, 7), HUBRING_OK);
    assert_int_equal(sector_value(disk, 3), 0);

    const uint8_t *image;
    size_t size;
    assert_int_equal(hubring_get_image(scratch, "mfi", &image, &size), HUBRING_OK);
    assert_int_equal(hubring_put_image(disk, image, size), HUBRING_OK);
    assert_int_equal(sector_value(disk, 3), 7);
    assert_int_equal(hubring_put_image(disk, "junk", 4), HUBRING_BAD_IMAGE);
    assert_int_equal(hubring_flush(disk), HUBRING_OK);

    const struct hubring_info *kept;
    assert_int_equal(hubring_keep(scratch, "work", NULL), HUBRING_EXISTS);
    assert_int_equal(hubring_keep(scratch, "kept", &kept), HUBRING_OK);
    assert_int_equal(sector_value(open_disk(rig->other, kept->name, HUBRING_READ), 3), 7);
}

struct census {
    struct hubring *client;
    unsigned count, most;
    char last[16];
};

static int count_disk(void *context, const struct hubring_info *info)
{
    struct census *census = context;
    assert_int_equal(hubring_ping(census->client), HUBRING_OK);
    assert_true(strcmp(census->last, info->name) < 0);
    snprintf(census->last, sizeof census->last, "%s", info->name);
    return ++census->count == census->most;
}

static void a_list_spans_pages(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *scratch = open_disk(rig->client, "work", HUBRING_SCRATCH);
    for (unsigned i = 0; i < 260; i++) {
        char name[16];
        snprintf(name, sizeof name, "d%03u", i);
        assert_int_equal(hubring_keep(scratch, name, NULL), HUBRING_OK);
    }
    struct census all = {.client = rig->client}, some = {.client = rig->client, .most = 2};
    assert_int_equal(hubring_list(rig->client, count_disk, &all), HUBRING_OK);
    assert_int_equal(all.count, 261);
    assert_int_equal(hubring_list(rig->client, count_disk, &some), HUBRING_OK);
    assert_string_equal(some.last, "d001");
}

static void events_wake_the_descriptor(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *writer = open_disk(rig->other, "work", HUBRING_WRITE), *refused;
    assert_int_equal(hubring_open(rig->client, "work", HUBRING_WRITE, &refused), HUBRING_BUSY);
    assert_contains(hubring_message(rig->client), "other");
    struct hubring_disk *reader = open_disk(rig->client, "work", HUBRING_READ);
    assert_null(hubring_next_event(rig->client, 0));

    assert_int_equal(fill_sector(writer, 0, 1), HUBRING_OK);
    struct pollfd watch = {.fd = (SOCKET)hubring_descriptor(rig->client), .events = POLLIN};
    assert_int_equal(poll(&watch, 1, PATIENCE_MS), 1);
    assert_ptr_equal(await_event(rig->client, HUBRING_EVENT_CHANGED).disk, reader);
    assert_int_equal(hubring_disk_info(reader)->revision, 2);

    RIG_COMMAND(rig, "undo", "work");
    assert_ptr_equal(await_event(rig->other, HUBRING_EVENT_REPLACED).disk, writer);
    assert_int_equal(fill_sector(writer, 0, 2), HUBRING_STALE);
    assert_int_equal(hubring_close(writer), HUBRING_OK);
    await_event(rig->client, HUBRING_EVENT_FREE);

    RIG_COMMAND(rig, "protect", "work", "on");
    await_event(rig->client, HUBRING_EVENT_PROTECT);
    assert_true(hubring_disk_info(reader)->flags & HUBRING_PROTECTED);
}

static void what_does_not_fit_the_wire_is_refused(void **state)
{
    struct rig *rig = *state;
    struct hubring_disk *disk = open_disk(rig->client, "work", HUBRING_WRITE), *none;
    char name[300] = {0};
    memset(name, 'x', sizeof name - 1);
    assert_int_equal(hubring_open(rig->client, name, HUBRING_READ, &none), HUBRING_BAD_REQUEST);
    assert_contains(hubring_message(rig->client), "longer than 255");
    assert_int_equal(hubring_open(rig->client, "work", HUBRING_RESCUE, &none), HUBRING_BAD_REQUEST);
    assert_int_equal(hubring_open_drive(rig->client, 257, 0, &none), HUBRING_BAD_REQUEST);
    assert_int_equal(hubring_format(disk, 256, 0, NULL, 0), HUBRING_BAD_REQUEST);
    struct hubring_sector wrong = {.id = {.size = 1}, .data = (uint8_t *)name, .size = 128};
    assert_int_equal(hubring_format(disk, 0, 0, &wrong, 1), HUBRING_BAD_REQUEST);
    assert_int_equal(hubring_put_image(disk, name, SIZE_MAX), HUBRING_TOO_LARGE);
    assert_int_equal(hubring_disk_info(disk)->revision, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(sectors_are_written_formatted_and_read),
        RIG_TEST(images_are_got_put_and_kept),
        RIG_TEST(a_list_spans_pages),
        RIG_TEST(events_wake_the_descriptor),
        RIG_TEST(what_does_not_fit_the_wire_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
