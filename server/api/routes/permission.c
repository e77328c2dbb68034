#include "permission.h"

#include "arguments.h"

static enum right right_needed(const struct route *route)
{
    if (route->needs & OR_OWNER)
        return RIGHT_MANAGE;
    if (route->needs & DISK_READ || route_role(route) <= ROLE_READ)
        return RIGHT_READ;
    return route_role(route) == ROLE_WRITE ? RIGHT_WRITE : RIGHT_ADMIN;
}

/* For a bulk change, which otherwise succeeds even if every disk is refused. */
static enum status require_any_disk(struct call *call)
{
    struct disk_filter own = {.owner = call->caller.token.name};
    uint64_t count;
    enum status status = library_count(call->library, &own, &count, &call->error);
    own.binned = true;
    if (status == STATUS_OK && !count)
        status = library_count(call->library, &own, &count, &call->error);
    if (status != STATUS_OK || count)
        return status;
    return FAIL(&call->error, STATUS_DENIED,
                "this needs the disks' owner or the admin role, and %s owns no disk", own.owner);
}

enum status permission_check_disk(struct call *call)
{
    const struct route *route = call->route;
    if (call->disk && !(route->needs & DISK_UNCHECKED))
        return library_require_right(call->library, call_actor(call), right_needed(route),
                                     call->disk, &call->error);
    return call->caller.role < route_role(route) ? require_any_disk(call) : STATUS_OK;
}

enum status permission_check_arguments(struct call *call)
{
    static const char *const names[] = {"disk", "from_disk"};
    enum status status = STATUS_OK;
    for (size_t i = 0; i < HR_COUNT(names) && status == STATUS_OK; i++)
        if (argument_given(call, names[i]))
            status = library_require_right(call->library, call_actor(call), RIGHT_READ,
                                           argument_number(call, names[i], 0), &call->error);
    return status;
}
