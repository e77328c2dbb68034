#include "drives.h"

#include <string.h>

#include "activity_table.h"
#include "alloc.h"
#include "drive_state.h"
#include "drive_table.h"
#include "handle.h"
#include "text.h"

static void notify_client(struct library *library, const char *client, unsigned unit)
{
    library_lock(library);
    clients_raise_drive(library, client, (uint8_t)unit);
    library_unlock(library);
}

enum status drives_find_disk(struct library *library, struct actor actor, unsigned unit,
                             uint64_t *disk, struct error *error)
{
    const char *client = actor.client;
    pthread_mutex_lock(&library->drives);
    struct db *db = store_read(library->store);
    bool known = drive_table_get(db, client, unit, disk);
    enum status status = store_end_read(library->store, db, error);
    if (status == STATUS_OK && !known) {
        drive_table_add(store_write(library->store), client, unit);
        status = store_commit(library->store, error);
        library_notify(library, LIBRARY_EVENT_DRIVES, 0);
    }
    pthread_mutex_unlock(&library->drives);
    if (status == STATUS_OK && (!*disk || library_hides(library, actor, *disk)))
        return FAIL(error, STATUS_NO_DISK, "there is no disk in drive %u of %s", unit, client);
    return status == STATUS_OK
               ? drive_state_require_fit(library, client, actor.member, unit, *disk, error)
               : status;
}

enum status drives_bin_disk(struct library *library, struct actor actor, uint64_t disk,
                            int64_t time, struct error *error)
{
    pthread_mutex_lock(&library->drives);
    struct db *db = store_write(library->store);
    size_t count;
    struct drive *drives = drive_table_list(db, disk, &count);
    drive_table_eject_everywhere(db, disk);
    disk_table_bin(db, disk, time);
    activity_add(db, actor, ACTIVITY_DELETE, disk, "moved to the bin");
    enum status status = store_commit(library->store, error);
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        notify_client(library, drives[i].client, drives[i].unit);
    pthread_mutex_unlock(&library->drives);
    free(drives);
    return status;
}

static enum status check_drive(const char *client, unsigned unit, struct error *error)
{
    struct hr_span name = hr_span_of_text(client);
    if (name.size == 0 || name.size > HR_MAX_STR || !text_is_clean(name))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a client's name is 1 to %d bytes of UTF-8, with no control characters",
                    HR_MAX_STR);
    if (unit < 1 || unit > UINT8_MAX)
        return FAIL(error, STATUS_BAD_REQUEST, "a unit is 1 to %d, not %u", UINT8_MAX, unit);
    return STATUS_OK;
}

static void require_unbinned(struct db *db, uint64_t disk)
{
    struct disk_info info;
    disk_table_get(db, disk, &info, NULL);
    if (info.binned)
        db_refuse(db, STATUS_NO_DISK, "\"%s\" is in the bin", info.name);
}

static void require_expected(struct db *db, const struct drive_target *drive, uint64_t disk)
{
    if (!drive->has_if_disk || drive->if_disk == disk)
        return;
    struct disk_info info = {.name = "nothing"};
    if (disk)
        disk_table_get(db, disk, &info, NULL);
    db_refuse(db, STATUS_STALE, "drive %u of %s has %s in it by now, and was left as it is",
              drive->unit, drive->client, info.name);
}

static void record_swap(struct db *db, struct actor actor, const struct drive_target *drive,
                        uint64_t old, uint64_t disk)
{
    if (old && old != disk)
        activity_add(db, actor, ACTIVITY_DRIVE, old, "ejected from drive %u of %s", drive->unit,
                     drive->client);
    if (disk)
        activity_add(db, actor, ACTIVITY_DRIVE, disk, "inserted in drive %u of %s", drive->unit,
                     drive->client);
}

/* Ejects the disk that is there, and then inserts `disk` or forgets the drive. */
static enum status swap(struct library *library, struct actor actor,
                        const struct drive_target *drive, uint64_t disk, bool forget,
                        struct error *error)
{
    const char *client = drive->client;
    unsigned unit = drive->unit;
    enum status status = check_drive(client, unit, error);
    if (status == STATUS_OK && disk)
        status = drive_state_require_fit(library, client, NULL, unit, disk, error);
    if (status != STATUS_OK)
        return status;
    pthread_mutex_lock(&library->drives);
    struct db *db = store_write(library->store);
    uint64_t old;
    if (disk) {
        require_unbinned(db, disk);
        drive_table_add(db, client, unit);
    }
    if (!drive_table_get(db, client, unit, &old))
        db_refuse(db, STATUS_NOT_FOUND, "the server knows no drive %u of %s", unit, client);
    require_expected(db, drive, old);
    bool was_evicted = drive_table_evicted(db, client, NULL, unit) != 0;
    if (forget)
        drive_table_forget(db, client, unit);
    else
        drive_table_insert(db, client, unit, disk);
    record_swap(db, actor, drive, old, disk);
    if (forget)
        activity_add(db, actor, ACTIVITY_DRIVE, 0, "forgot drive %u of %s", unit, client);
    status = store_commit(library->store, error);
    if (status == STATUS_OK && (old != disk || was_evicted))
        notify_client(library, client, unit);
    pthread_mutex_unlock(&library->drives);
    library_notify(library, LIBRARY_EVENT_DRIVES, 0);
    return status;
}

enum status library_insert(struct library *library, struct actor actor,
                           const struct drive_target *drive, uint64_t disk, struct error *error)
{
    return swap(library, actor, drive, disk, false, error);
}

enum status library_forget_drive(struct library *library, struct actor actor,
                                 const struct drive_target *drive, struct error *error)
{
    return swap(library, actor, drive, 0, true, error);
}

static int compare_drives(const void *left, const void *right)
{
    const struct drive *a = left, *b = right;
    int order = strcmp(a->client, b->client);
    if (!order)
        order = a->unit - b->unit;
    return order ? order : strcmp(a->member, b->member);
}

/* Adds a drive with unit 0 for each connection. */
static void add_connections(struct library *library, struct drive **drives, size_t *count)
{
    library_lock(library);
    const struct client *client;
    LIST_FOREACH (client, &library->clients, link) {
        *drives = xgrow(*drives, *count, sizeof **drives);
        memcpy((*drives)[*count].client, client->name, NAME_SIZE);
        memcpy((*drives)[*count].member, client->member, NAME_SIZE);
        (*drives)[(*count)++].connected = true;
    }
    library_unlock(library);
}

/*
 * A connection passes its state on to its client's next row, and stays only if there is none.
 * Members who go by one client's name each keep a row. Gives how many rows are left.
 */
static size_t merge_connections(struct drive *drives, size_t total)
{
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        struct drive *row = &drives[i], *next = row + 1;
        bool followed = i + 1 < total && strcmp(row->client, next->client) == 0;
        bool shared = !row->unit && count && strcmp(drives[count - 1].client, row->client) == 0;
        if (followed)
            next->connected = row->connected;
        if (followed && next->unit && !shared)
            memcpy(next->member, row->member, NAME_SIZE);
        if (row->unit || !followed || !member_is(row->member, next->member))
            drives[count++] = *row;
    }
    return count;
}

enum status library_drives(struct library *library, struct drive **listed, size_t *count,
                           struct error *error)
{
    struct db *db = store_read(library->store);
    size_t total;
    struct drive *drives = drive_table_list(db, 0, &total);
    enum status status = store_end_read(library->store, db, error);
    add_connections(library, &drives, &total);
    if (status != STATUS_OK)
        DISCARD(drives, total);
    if (total)
        qsort(drives, total, sizeof *drives, compare_drives);

    *count = merge_connections(drives, total);
    *listed = drives;
    return status;
}
