/* Giving a disk away, and setting its access. rights.c says what those mean. */
#include <string.h>

#include "activity_table.h"
#include "alloc.h"
#include "drive_table.h"
#include "handle.h"
#include "hidden.h"
#include "text.h"

enum status library_require_right(struct library *library, struct actor actor, enum right right,
                                  uint64_t disk, struct error *error)
{
    if (actor.role == ROLE_ADMIN)
        return STATUS_OK;
    struct disk_info info;
    struct db *db = store_read(library->store);
    disk_table_get(db, disk, &info, NULL);
    enum status status = store_end_read(library->store, db, error);
    return status == STATUS_OK ? rights_require(actor, right, &info, error) : status;
}

static bool is_member(struct library *library, const char *name)
{
    bool found = false;
    library_lock(library);
    for (size_t i = 0; i < library->token_count; i++)
        found |= strcmp(library->tokens[i].name, name) == 0;
    library_unlock(library);
    return found;
}

static enum status check(struct library *library, const char *owner, const char *access,
                         struct error *error)
{
    if ((owner || access) && !library->has_members)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "this server needs no tokens, so its disks have no owners and no access");
    return access ? access_find(access, &(enum disk_access){0}, error) : STATUS_OK;
}

/* Any owner may be looked for, since a disk keeps one whose token is revoked. */
enum status library_check_filter(struct library *library, const struct disk_filter *filter,
                                 struct error *error)
{
    return check(library, filter->owner, filter->access, error);
}

enum status library_check_ownership(struct library *library, struct actor actor,
                                    const struct ownership *wanted, struct error *error)
{
    const char *owner = wanted->owner;
    enum status status = check(library, owner, wanted->access, error);
    if (status != STATUS_OK || !owner)
        return status;
    if (!*owner && rights_viewer(actor))
        return FAIL(error, STATUS_DENIED, "leaving a disk with no owner needs the admin role");
    if (*owner && !is_member(library, owner))
        return FAIL(error, STATUS_NOT_FOUND,
                    "there is no member \"%.200s\": no token has that name", owner);
    return STATUS_OK;
}

static void store_ownership(struct db *db, struct actor actor, const struct disk_info *before,
                            const struct disk_info *after)
{
    disk_table_set_ownership(db, after);
    if (!*after->owner && *before->owner)
        activity_add(db, actor, ACTIVITY_OWNER, after->id, "taken from %s", before->owner);
    else if (!member_is(before->owner, after->owner))
        activity_add(db, actor, ACTIVITY_OWNER, after->id, "given to %s", after->owner);
    if (before->access != after->access)
        activity_add(db, actor, ACTIVITY_ACCESS, after->id, "made %s", access_name(after->access));
}

static bool sees(const struct client *client, const struct disk_info *disk)
{
    return rights_of(client_actor(client), disk) != RIGHT_NONE;
}

/* To a client, a disk that is hidden has left its drive, and one that is shown has come back. */
static void notify_drive(struct library *library, const struct drive *drive,
                         const struct disk_info *before, const struct disk_info *after)
{
    struct client *client;
    LIST_FOREACH (client, &library->clients, link)
        if (strcmp(client->name, drive->client) == 0 && sees(client, before) != sees(client, after))
            client_raise_drive(client, drive->unit);
}

static enum status change(struct open_disk *open_disk, struct actor actor,
                          const struct disk_info *after, struct error *error)
{
    struct library *library = open_disk->library;
    const struct disk_info before = open_disk->info;
    size_t count;
    struct db *db = store_write(library->store);
    store_ownership(db, actor, &before, after);
    struct drive *drives = drive_table_list(db, after->id, &count);
    enum status status = store_commit(library->store, error);
    if (status == STATUS_OK) {
        library_lock(library);
        open_disk->info = *after;
        hidden_update(library, after);
        handles_update_access(open_disk);
        for (size_t i = 0; i < count; i++)
            notify_drive(library, &drives[i], &before, after);
        /* Those who can no longer see it must look again, without being told its number. */
        library_notify_locked(library, LIBRARY_EVENT_DISK,
                              after->access == ACCESS_HIDDEN ? 0 : after->id);
        library_notify_locked(library, LIBRARY_EVENT_DRIVES, 0);
        library_unlock(library);
    }
    free(drives);
    return status;
}

enum status library_set_ownership(struct library *library, struct actor actor, uint64_t disk,
                                  const struct ownership *wanted, struct error *error)
{
    if (!wanted->owner && !wanted->access)
        return STATUS_OK;
    struct open_disk *open_disk;
    enum status status = library_check_ownership(library, actor, wanted, error);
    if (status == STATUS_OK)
        status = open_disk_acquire(library, disk, &open_disk, error);
    if (status != STATUS_OK)
        return status;

    const struct disk_info *before = &open_disk->info;
    struct disk_info after = *before;
    if (wanted->owner)
        TEXT_SET(after.owner, wanted->owner);
    if (wanted->access)
        access_find(wanted->access, &after.access, error);
    status = rights_require(actor, RIGHT_MANAGE, before, error);
    if (status == STATUS_OK &&
        (after.access != before->access || !member_is(after.owner, before->owner)))
        status = change(open_disk, actor, &after, error);
    open_disk_release(open_disk);
    return status;
}
