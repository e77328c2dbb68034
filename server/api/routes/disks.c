/* Making disks, their labels, and the bin. */
#include "handlers.h"

static struct newcomer newcomer_of(const struct call *call)
{
    return (struct newcomer){
        .client = call->caller.client,
        .name = argument_text(call, "name"),
        .adapt_name = argument_flag(call, "adapt"),
    };
}

static enum status answer_new_disk(struct call *call, enum status status,
                                   const struct disk_info *info)
{
    if (status != STATUS_OK)
        return status;
    call->reply.code = HTTP_CREATED;
    return reply_json(&call->reply, shape_disk(call->library, info));
}

enum status api_post_disk(struct call *call)
{
    struct newcomer newcomer = newcomer_of(call);
    bool given;
    enum hr_system system = HR_OTHER;
    const struct container *container;
    struct disk_info info;
    enum status status = argument_system(call, &given, &system);
    if (status == STATUS_OK)
        status = argument_container(call, &container);
    if (status == STATUS_OK)
        status = library_create(call->library, &newcomer, system, argument_text(call, "geometry"),
                                container, &info, &call->error);
    return answer_new_disk(call, status, &info);
}

enum status api_post_fork(struct call *call)
{
    struct newcomer newcomer = newcomer_of(call);
    uint64_t revision;
    struct disk_info info;
    enum status status = argument_revision(call, "at", &revision);
    if (status == STATUS_OK)
        status = library_fork(call->library, &newcomer, call->disk, revision, &info, &call->error);
    return answer_new_disk(call, status, &info);
}

enum status api_get_disk(struct call *call)
{
    return answer_disk(call, STATUS_OK);
}

enum status api_patch_disk(struct call *call)
{
    const char *name = argument_text(call, "name");
    enum status status = STATUS_OK;
    if (name)
        status = library_rename(call->library, call->disk, name, &call->error);
    if (status == STATUS_OK && argument_given(call, "protected"))
        status = library_protect(call->library, call->disk, argument_flag(call, "protected"),
                                 &call->error);
    return answer_disk(call, status);
}

enum status api_delete_disk(struct call *call)
{
    return answer_disk(call, library_delete(call->library, call->disk, &call->error));
}

enum status api_post_restore(struct call *call)
{
    const char *name = argument_text(call, "name");
    return answer_disk(call, library_restore(call->library, call->disk, name, &call->error));
}

enum status api_post_purge(struct call *call)
{
    return answer_done(call, library_purge(call->library, call->disk, &call->error));
}

enum status api_delete_wipe(struct call *call)
{
    return answer_disk(call, library_dismiss_wipe(call->library, call->disk, &call->error));
}
