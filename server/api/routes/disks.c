/* Making disks, their labels, and the bin. */
#include "handlers.h"

static struct new_disk new_disk_of(const struct call *call)
{
    return (struct new_disk){
        .actor = call_actor(call),
        .name = argument_text(call, "name"),
        .volume = argument_text(call, "volume"),
        .replace = argument_flag(call, "replace"),
        .adapt_name = argument_flag(call, "adapt"),
        .folder = argument_text(call, "folder"),
    };
}

static enum status answer_new_disk(struct call *call, enum status status,
                                   const struct disk_info *info)
{
    if (status != STATUS_OK)
        return status;
    call->reply.code = HTTP_CREATED;
    return reply_json(&call->reply, shape_disk(call, info));
}

static enum status post_disk(struct call *call)
{
    struct new_disk new_disk = new_disk_of(call);
    bool given;
    enum hr_system system = HR_OTHER;
    const struct container *container;
    struct disk_info info;
    enum status status = argument_system(call, &given, &system);
    if (status == STATUS_OK)
        status = argument_container(call, &container);
    if (status == STATUS_OK)
        status = library_create(call->library, &new_disk, system, argument_text(call, "geometry"),
                                container, &info, &call->error);
    return answer_new_disk(call, status, &info);
}

static enum status post_fork(struct call *call)
{
    struct new_disk new_disk = new_disk_of(call);
    uint64_t revision;
    struct disk_info info;
    enum status status = argument_revision(call, "at", &revision);
    if (status == STATUS_OK)
        status = library_fork(call->library, &new_disk, call->disk, revision, &info, &call->error);
    return answer_new_disk(call, status, &info);
}

static enum status get_disk(struct call *call)
{
    return answer_disk(call, STATUS_OK);
}

enum status check_labels(struct call *call)
{
    struct filing filing = argument_filing(call);
    struct ownership ownership = argument_ownership(call);
    enum status status = filing_check(&filing, &call->error);
    if (status != STATUS_OK)
        return status;
    return library_check_ownership(call->library, call_actor(call), &ownership, &call->error);
}

enum status change_labels(struct call *call)
{
    const char *name = argument_text(call, "name");
    struct filing filing = argument_filing(call);
    struct ownership ownership = argument_ownership(call);
    enum status status = check_labels(call);
    if (status == STATUS_OK && name)
        status = library_rename(call->library, call_actor(call), call->disk, name, &call->error);
    if (status == STATUS_OK)
        status =
            library_file_disk(call->library, call_actor(call), call->disk, &filing, &call->error);
    if (status == STATUS_OK && argument_given(call, "protected"))
        status = library_protect(call->library, call_actor(call), call->disk,
                                 argument_flag(call, "protected"), &call->error);
    if (status == STATUS_OK)
        status = library_set_ownership(call->library, call_actor(call), call->disk, &ownership,
                                       &call->error);
    return status;
}

static enum status patch_disk(struct call *call)
{
    return answer_disk(call, change_labels(call));
}

static enum status delete_disk(struct call *call)
{
    return answer_disk(call,
                       library_delete(call->library, call_actor(call), call->disk, &call->error));
}

static enum status post_restore(struct call *call)
{
    const char *name = argument_text(call, "name");
    return answer_disk(
        call, library_restore(call->library, call_actor(call), call->disk, name, &call->error));
}

static enum status post_purge(struct call *call)
{
    return answer_done(call,
                       library_purge(call->library, call_actor(call), call->disk, &call->error));
}

static enum status delete_wipe(struct call *call)
{
    uint64_t first = argument_number(call, "if_wipe", 0);
    return answer_disk(call, library_dismiss_wipe(call->library, call_actor(call), call->disk,
                                                  first, &call->error));
}

const struct route disk_routes[] = {
    {"POST", "/disks", ROLE_WRITE, LANE_IMAGE, post_disk,
     "name! system! geometry format volume replace folder", 0},
    {"GET", ROUTE_DISK, ROLE_READ, LANE_QUERY, get_disk, "", 0},
    {"PATCH", ROUTE_DISK, ROLE_ADMIN | OR_OWNER, LANE_QUERY, patch_disk,
     "name protected folder note tag untag owner access", 0},
    {"DELETE", ROUTE_DISK, ROLE_ADMIN | OR_OWNER, LANE_QUERY, delete_disk, "", 0},
    {"POST", ROUTE_DISK "/restore", ROLE_ADMIN | OR_OWNER, LANE_QUERY, post_restore, "name", 0},
    {"POST", ROUTE_DISK "/purge", ROLE_ADMIN, LANE_QUERY, post_purge, "", 0},
    {"POST", ROUTE_DISK "/fork", ROLE_WRITE | DISK_READ, LANE_IMAGE, post_fork, "name! at adapt",
     0},
    {"DELETE", ROUTE_DISK "/wipe", ROLE_ADMIN | OR_OWNER, LANE_QUERY, delete_wipe, "if_wipe", 0},
    {0},
};
