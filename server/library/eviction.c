/*
 * The lock on the drives is held from before a bridge hears of its eviction until that is stored.
 * So the OPEN with which it answers finds it there.
 */
#include "eviction.h"

#include <string.h>

#include "activity_table.h"
#include "drive_table.h"
#include "text.h"

static bool is_bridge_drive(const struct handle *handle)
{
    return handle->client->systems && handle->unit;
}

enum status eviction_admit(const struct handle *handle, uint64_t disk, struct error *error)
{
    if (handle->mode != HR_MODE_WRITE || !is_bridge_drive(handle))
        return STATUS_OK;
    const struct client *client = handle->client;
    struct library *library = client->library;
    pthread_mutex_lock(&library->drives);
    struct db *db = store_read(library->store);
    if (drive_table_evicted(db, client->name, client->member, handle->unit) == disk)
        db_refuse(db, STATUS_WRITE_PROTECTED,
                  "drive %u of %s was evicted, and may only read until the disk is inserted again",
                  handle->unit, client->name);
    enum status status = store_end_read(library->store, db, error);
    pthread_mutex_unlock(&library->drives);
    return status;
}

static enum status require_writer(const struct handle *writer, struct expected_writer expected,
                                  struct error *error)
{
    if (!writer)
        return FAIL(error, STATUS_NOT_FOUND, "the disk has no writer");
    const struct user user = handle_user(writer);
    if (expected.client && strcmp(expected.client, user.client) != 0)
        return FAIL(error, STATUS_STALE, "the disk's writer is %s, not %s, and keeps it",
                    ACTOR_LABEL(user.client, user.member), expected.client);
    if (expected.connection && expected.connection != user.connection)
        return FAIL(error, STATUS_STALE,
                    "the disk's writer is another connection by now, from %s, and keeps it",
                    ACTOR_LABEL(user.client, user.member));
    return STATUS_OK;
}

enum status library_evict(struct library *library, struct actor actor, uint64_t disk,
                          struct expected_writer expected, char client[NAME_SIZE],
                          char member[NAME_SIZE], struct error *error)
{
    unsigned bridge_unit = 0;
    pthread_mutex_lock(&library->drives);
    library_lock(library);
    struct open_disk *open_disk = open_disk_find(library, disk);
    const struct handle *writer = open_disk ? handles_writer(open_disk) : NULL;
    enum status status = require_writer(writer, expected, error);
    if (status == STATUS_OK) {
        text_copy(client, NAME_SIZE, hr_span_of_text(handle_user(writer).client));
        text_copy(member, NAME_SIZE, hr_span_of_text(writer->client->member));
        bridge_unit = is_bridge_drive(writer) ? writer->unit : 0;
        handles_revoke(open_disk, NULL, "taken from its writer");
    }
    library_unlock(library);

    if (status == STATUS_OK) {
        store_borrow_reserve(library->store);
        struct db *db = store_write(library->store);
        if (bridge_unit)
            drive_table_evict(db, client, member, bridge_unit, disk);
        activity_add(db, actor, ACTIVITY_EVICT, disk, "taken from %s", ACTOR_LABEL(client, member));
        status = store_commit(library->store, error);
        store_return_reserve(library->store);
        library_notify(library, LIBRARY_EVENT_DISK, disk);
        library_notify(library, LIBRARY_EVENT_DRIVES, 0);
    }
    pthread_mutex_unlock(&library->drives);
    return status;
}
