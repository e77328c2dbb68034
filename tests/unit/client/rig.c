#include "rig.h"

#include <stdlib.h>
#include <string.h>

struct hubring *connect_client(const char *name, unsigned port)
{
    struct hubring *client = hubring_new(name);
    hubring_set_timeouts(client, PATIENCE_MS, 0);
    assert_int_equal(hubring_connect(client, NULL, port), HUBRING_OK);
    return client;
}

int rig_set_up(void **state)
{
    struct rig *rig = *state = calloc(1, sizeof *rig);
    rig_create(rig);
    RIG_COMMAND(rig, "new", "work", "--system", "laser");
    rig->client = connect_client("one", rig->port);
    rig->other = connect_client("other", rig->port);
    return 0;
}

int rig_tear_down(void **state)
{
    struct rig *rig = *state;
    hubring_free(rig->client);
    hubring_free(rig->other);
    rig_destroy(rig);
    free(rig);
    return 0;
}

struct hubring_disk *open_disk(struct hubring *client, const char *name, unsigned mode)
{
    struct hubring_disk *disk;
    if (hubring_open(client, name, mode, &disk))
        fail_msg("%s", hubring_message(client));
    return disk;
}

static struct hubring_address on_track_one(unsigned n)
{
    return (struct hubring_address){.cylinder = 1, .n = (uint16_t)n};
}

int fill_sector(struct hubring_disk *disk, unsigned n, uint8_t value)
{
    uint8_t data[SECTOR_SIZE];
    memset(data, value, sizeof data);
    return hubring_write(disk, on_track_one(n), 0, data, sizeof data);
}

uint8_t sector_value(struct hubring_disk *disk, unsigned n)
{
    struct hubring_sector sector;
    assert_int_equal(hubring_read(disk, on_track_one(n), &sector), HUBRING_OK);
    assert_int_equal(sector.size, SECTOR_SIZE);
    assert_memory_equal(sector.data, sector.data + 1, SECTOR_SIZE - 1);
    return sector.data[0];
}

struct hubring_event await_event(struct hubring *client, unsigned kind)
{
    for (const struct hubring_event *event; (event = hubring_next_event(client, PATIENCE_MS));)
        if (event->kind == kind)
            return *event;
    fail_msg("no event of kind %u came", kind);
    return (struct hubring_event){0};
}
