/* One change to many disks. Each disk is a change of its own, and one that fails stops no other. */
#include <stdlib.h>

#include "bounds.h"
#include "handlers.h"
#include "permission.h"

/* Changes the call's disk. */
typedef enum status bulk_change(struct call *call);

static json_t *shape_failure(struct call *call, enum status status)
{
    struct disk_info info;
    struct error ignored;
    bool exists = library_info(call->library, call->disk, &info, &ignored) == STATUS_OK &&
                  rights_of(call_actor(call), &info) != RIGHT_NONE;
    const struct field fields[] = {
        {"disk", shape_number(call->disk)},
        {"name", exists ? shape_text(info.name) : json_null()},
        {"status", shape_text(status_name(status))},
        {"message", shape_text(call->error.message)},
    };
    return SHAPE(fields);
}

static enum status change_each(struct call *call, bulk_change *change, const uint64_t *disks,
                               size_t count)
{
    json_t *failed = json_array();
    for (size_t i = 0; i < count; i++) {
        call->disk = disks[i];
        enum status status = permission_check_disk(call);
        if (status == STATUS_OK)
            status = change(call);
        if (status != STATUS_OK) {
            call_note_refusal(call, status);
            json_array_append_new(failed, shape_failure(call, status));
        }
    }
    const struct field fields[] = {
        {"done", shape_number(count - json_array_size(failed))},
        {"failed", failed},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

static enum status change_given(struct call *call, bulk_change *change)
{
    uint64_t disks[MAX_PAGE];
    size_t count = argument_disks(call, disks, MAX_PAGE);
    if (count > MAX_PAGE)
        return FAIL(&call->error, STATUS_TOO_LARGE, "one request may change %d disks", MAX_PAGE);
    return change_each(call, change, disks, count);
}

static enum status delete_one(struct call *call)
{
    return library_delete(call->library, call_actor(call), call->disk, &call->error);
}

static enum status restore_one(struct call *call)
{
    return library_restore(call->library, call_actor(call), call->disk, NULL, &call->error);
}

static enum status purge_one(struct call *call)
{
    return library_purge(call->library, call_actor(call), call->disk, &call->error);
}

static enum status patch_disks(struct call *call)
{
    enum status status = check_labels(call);
    return status == STATUS_OK ? change_given(call, change_labels) : status;
}

static enum status delete_disks(struct call *call)
{
    return change_given(call, delete_one);
}

static enum status post_bin_restore(struct call *call)
{
    return change_given(call, restore_one);
}

static enum status post_bin_purge(struct call *call)
{
    return change_given(call, purge_one);
}

static enum status delete_bin(struct call *call)
{
    struct disk_filter filter;
    uint64_t *disks = NULL;
    size_t count;
    enum status status = argument_filter(call, &filter);
    filter.binned = true;
    if (status == STATUS_OK)
        status = library_list_ids(call->library, &filter, &disks, &count, &call->error);
    if (status == STATUS_OK)
        status = change_each(call, purge_one, disks, count);
    free(disks);
    return status;
}

const struct route bulk_routes[] = {
    {"PATCH", "/disks", ROLE_ADMIN | OR_OWNER, LANE_QUERY, patch_disks,
     "disks! folder tag untag protected owner access", 0},
    {"DELETE", "/disks", ROLE_ADMIN | OR_OWNER, LANE_QUERY, delete_disks, "disks!", 0},
    {"POST", "/bin/restore", ROLE_ADMIN | OR_OWNER, LANE_QUERY, post_bin_restore, "disks!", 0},
    {"POST", "/bin/purge", ROLE_ADMIN, LANE_QUERY, post_bin_purge, "disks!", 0},
    {"DELETE", "/bin", ROLE_ADMIN, LANE_UPKEEP, delete_bin, "", 0},
    {0},
};
