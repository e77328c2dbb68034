/* Who has what. */
#include <stdlib.h>

#include "drive_state.h"
#include "handlers.h"

static json_t *shape_all_users(const struct call *call)
{
    struct library *library = call->library;
    struct user *users;
    size_t count;
    library_users(library, 0, &users, &count);
    json_t *list = json_array();
    struct disk_info disk = {0};
    for (size_t i = 0; i < count; i++) {
        struct error purged;
        if (library_hides(library, call_actor(call), users[i].disk))
            continue;
        if (disk.id != users[i].disk &&
            library_info(library, users[i].disk, &disk, &purged) != STATUS_OK)
            disk = (struct disk_info){0};
        json_t *user = shape_user(library, &users[i]);
        json_object_set_new(user, "disk_name", shape_optional_text(disk.name));
        json_array_append_new(list, user);
    }
    free(users);
    return list;
}

static json_t *shape_drive(struct library *library, const struct drive *drive)
{
    static const char *const states[] = {
        [HR_DRIVE_READY] = "ready",
        [HR_DRIVE_WAITING] = "waiting",
        [HR_DRIVE_FULL] = "full",
        [HR_DRIVE_UNFIT] = "unfit",
    };
    struct drive_state said = drive_state_find(library, drive->client, NULL, drive->unit);
    const struct field fields[] = {
        {"client", shape_text(drive->client)},
        {"member", shape_member(library, drive->member)},
        {"unit", shape_optional_id(drive->unit)},
        {"connected", json_boolean(drive->connected)},
        {"state", shape_optional_text(said.kind == HR_DRIVE_ANY ? "" : states[said.state])},
        {"evicted", json_boolean(drive->evicted)},
        {"disk", shape_optional_id(drive->disk)},
        {"disk_name", shape_optional_text(drive->disk_name)},
    };
    return SHAPE(fields);
}

static enum status get_drives(struct call *call)
{
    struct drive *drives;
    size_t count;
    enum status status = library_drives(call->library, &drives, &count, &call->error);
    if (status != STATUS_OK)
        return status;
    json_t *users = shape_all_users(call);
    reply_begin_list(&call->reply, json_pack("{so}", "users", users), "drives");
    for (size_t i = 0; i < count; i++) {
        struct drive *drive = &drives[i];
        if (library_hides(call->library, call_actor(call), drive->disk)) {
            drive->disk = 0;
            drive->disk_name[0] = '\0';
            drive->evicted = false;
        }
        reply_item(&call->reply, shape_drive(call->library, drive));
    }
    free(drives);
    return reply_end_list(&call->reply);
}

static struct drive_target argument_drive(const struct call *call)
{
    return (struct drive_target){
        .client = argument_text(call, "client"),
        .unit = (unsigned)argument_number(call, "unit", 0),
        .has_if_disk = argument_given(call, "if_disk"),
        .if_disk = argument_number(call, "if_disk", 0),
    };
}

static enum status put_drive(struct call *call)
{
    struct drive_target drive = argument_drive(call);
    uint64_t disk = argument_number(call, "disk", 0);
    return answer_done(call,
                       library_insert(call->library, call_actor(call), &drive, disk, &call->error));
}

static enum status delete_drive(struct call *call)
{
    struct drive_target drive = argument_drive(call);
    return answer_done(call,
                       library_forget_drive(call->library, call_actor(call), &drive, &call->error));
}

static enum status post_evict(struct call *call)
{
    char client[NAME_SIZE], member[NAME_SIZE];
    struct expected_writer expected = {argument_text(call, "if_client"),
                                       argument_number(call, "if_connection", 0)};
    enum status status =
        library_info(call->library, call->disk, &(struct disk_info){0}, &call->error);
    if (status == STATUS_OK)
        status = library_evict(call->library, call_actor(call), call->disk, expected, client,
                               member, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, json_pack("{so so}", "client", shape_text(client), "member",
                                              shape_member(call->library, member)));
}

const struct route drive_routes[] = {
    {"POST", ROUTE_DISK "/evict", ROLE_ADMIN | OR_OWNER, LANE_QUERY, post_evict,
     "if_client if_connection", 0},
    {"GET", "/drives", ROLE_READ, LANE_QUERY, get_drives, "", 0},
    {"PUT", "/drives", ROLE_ADMIN, LANE_QUERY, put_drive, "client! unit! disk if_disk", 0},
    {"DELETE", "/drives", ROLE_ADMIN, LANE_QUERY, delete_drive, "client! unit! if_disk", 0},
    {0},
};
