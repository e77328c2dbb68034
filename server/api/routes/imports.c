/*
 * Importing an upload. A plain image is one step. Anything packed moves to the upkeep lane, so that
 * only one upload is being unpacked at a time, and takes a step for each file in it.
 */
#include "alloc.h"
#include "bounds.h"
#include "handlers.h"
#include "upload/unpacker.h"

struct import {
    struct continuation continuation;
    struct image_hints hints;
    struct unpacker *unpacker;
    bool listing; /* the reply has begun */
};

/* What became of one file. */
struct result {
    enum status status;
    bool unpacked; /* so any failure is the file's own */
    struct disk_info disk;
    struct error error;
};

static void import_member(struct call *call, const struct import *import, struct member *member,
                          struct result *result)
{
    const char *name = member->alone ? argument_text(call, "name") : NULL;
    struct new_disk new_disk = {.client = call->caller.client, .name = name, .adapt_name = !name};
    if (!name)
        new_disk.name = *member->stem ? member->stem : "disk";
    bool skip_known = !member->alone || argument_flag(call, "skip");

    struct hr_span file;
    result->unpacked = true;
    if (blob_size(&member->content) > IMAGE_MAX_SIZE)
        result->status =
            FAIL(&result->error, skip_known ? STATUS_BAD_IMAGE : STATUS_TOO_LARGE,
                 "it is no archive, and no disk image is larger than %d MiB", IMAGE_MAX_SIZE / MIB);
    else
        result->status = blob_load(&member->content, &file, &result->error);
    if (result->status == STATUS_OK)
        result->status = library_import(call->library, &new_disk, file, &import->hints, skip_known,
                                        &result->disk, &result->error);
}

static const char *result_name(const struct result *result)
{
    if (result->status == STATUS_OK)
        return "imported";
    if (result->status == STATUS_KNOWN)
        return "known";
    return result->status == STATUS_BAD_IMAGE && result->unpacked ? "skipped" : "failed";
}

static void list_result(struct call *call, struct import *import, const char *path,
                        const struct result *result)
{
    bool imported = result->status == STATUS_OK;
    bool has_disk = imported || result->status == STATUS_KNOWN;
    const struct field fields[] = {
        {"path", shape_text(path)},
        {"result", shape_text(result_name(result))},
        {"disk", has_disk ? shape_disk(call->library, &result->disk) : json_null()},
        {"status", shape_text(status_name(result->status))},
        {"message", imported ? json_null() : shape_text(result->error.message)},
        {"progress", json_real(unpacker_progress(import->unpacker))},
    };
    reply_item(&call->reply, SHAPE(fields));
}

static enum status import_next(struct call *call)
{
    struct import *import = CONTAINER_OF(call->continuation, struct import, continuation);
    struct member member;
    struct result result = {0};
    struct unpack_error failure = {0};
    result.status = unpacker_next(import->unpacker, &member, &failure);
    result.error = failure.error;
    bool found = result.status != STATUS_NOT_FOUND;
    if (result.status == STATUS_OK)
        import_member(call, import, &member, &result);
    blob_free(&member.content);

    if (member.alone && result.status != STATUS_OK && !argument_flag(call, "skip")) {
        call->error = result.error;
        return result.status;
    }
    if (!import->listing)
        reply_begin_list(&call->reply, NULL, "results");
    import->listing = true;
    if (found)
        list_result(call, import, member.path, &result);
    /* With no room in the library, every other member would fail in the same way. */
    import->continuation.done = !found || member.alone || result.status == STATUS_STORAGE_FULL;
    return import->continuation.done ? reply_end_list(&call->reply) : STATUS_OK;
}

static void free_import(struct continuation *continuation)
{
    struct import *import = CONTAINER_OF(continuation, struct import, continuation);
    unpacker_free(import->unpacker);
    free(import);
}

static enum status post_import(struct call *call)
{
    struct image_hints hints = {.geometry = argument_text(call, "geometry")};
    enum status status = argument_system(call, &hints.has_system, &hints.system);
    if (status == STATUS_OK)
        status = argument_container(call, &hints.container);
    if (status != STATUS_OK)
        return status;

    bool packed = packing_of(&call->body) != PACKING_NONE;
    struct import *import = xcalloc(1, sizeof *import);
    import->continuation =
        (struct continuation){.lane = LANE_UPKEEP, .step = import_next, .free = free_import};
    import->hints = hints;
    import->unpacker = unpacker_new(call->library, &call->body, argument_text(call, "filename"),
                                    false, &call->abandoned);
    call->continuation = &import->continuation;
    return packed ? STATUS_OK : import_next(call);
}

const struct route import_routes[] = {
    {"POST", "/imports", ROLE_WRITE, LANE_IMAGE, post_import,
     "name filename system format geometry skip", MAX_ARCHIVE_SIZE},
    {0},
};
