/* Folders, tags and origins. */
#include <stdlib.h>

#include "handlers.h"
#include "path.h"

static json_t *shape_folder(const struct folder *folder)
{
    const struct field fields[] = {
        {"name", shape_text(path_file_name(folder->path))},
        {"path", shape_text(folder->path)},
        {"disks", shape_number(folder->disks)},
        {"total", shape_number(folder->total)},
    };
    return SHAPE(fields);
}

static enum status get_folders(struct call *call)
{
    struct disk_filter filter;
    struct folder *folders;
    size_t count;
    enum status status = argument_filter(call, &filter);
    if (status == STATUS_OK)
        status = library_folders(call->library, &filter, &folders, &count, &call->error);
    if (status != STATUS_OK)
        return status;
    const struct field fields[] = {
        {"folder", shape_text(folders[0].path)},
        {"disks", shape_number(folders[0].disks)},
        {"total", shape_number(folders[0].total)},
    };
    reply_begin_list(&call->reply, SHAPE(fields), "folders");
    for (size_t i = 1; i < count; i++)
        reply_item(&call->reply, shape_folder(&folders[i]));
    folders_free(folders, count);
    return reply_end_list(&call->reply);
}

static enum status patch_folder(struct call *call)
{
    size_t moved;
    enum status status =
        library_rename_folder(call->library, call_actor(call), argument_text(call, "folder"),
                              argument_text(call, "to"), &moved, &call->error);
    if (status != STATUS_OK)
        return status;
    return reply_json(&call->reply, json_pack("{so}", "moved", shape_number(moved)));
}

static enum status get_tags(struct call *call)
{
    struct disk_filter filter;
    struct tag *tags;
    size_t count;
    enum status status = argument_filter(call, &filter);
    if (status == STATUS_OK)
        status = library_tags(call->library, &filter, &tags, &count, &call->error);
    if (status != STATUS_OK)
        return status;
    reply_begin_list(&call->reply, NULL, "tags");
    for (size_t i = 0; i < count; i++)
        reply_item(&call->reply, json_pack("{so so}", "name", shape_text(tags[i].name), "disks",
                                           shape_number(tags[i].disks)));
    free(tags);
    return reply_end_list(&call->reply);
}

static void list_origin(void *reply, const char *path, int64_t imported)
{
    reply_item(reply,
               json_pack("{so so}", "path", shape_text(path), "imported", shape_time(imported)));
}

static enum status get_origins(struct call *call)
{
    reply_begin_list(&call->reply, NULL, "origins");
    enum status status =
        library_origins(call->library, call->disk, list_origin, &call->reply, &call->error);
    return status == STATUS_OK ? reply_end_list(&call->reply) : status;
}

const struct route folder_routes[] = {
    {"GET", "/folders", ROLE_READ, LANE_QUERY, get_folders, FILTER_PARAMETERS, 0},
    {"PATCH", "/folders", ROLE_ADMIN, LANE_QUERY, patch_folder, "folder! to!", 0},
    {"GET", "/tags", ROLE_READ, LANE_QUERY, get_tags, FILTER_PARAMETERS, 0},
    {"GET", ROUTE_DISK "/origins", ROLE_READ, LANE_QUERY, get_origins, "", 0},
    {0},
};
