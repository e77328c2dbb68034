/* Several dumps of one disk: finding them, telling them apart, and merging them. */
#include <stdlib.h>

#include "bounds.h"
#include "handlers.h"

enum {
    MAX_GROUP_DISKS = 100, /* that are described; a page also ends once it has MAX_PAGE of them */
};

static json_t *shape_group(const struct call *call, const struct duplicate_group *group)
{
    json_t *disks = json_array();
    for (size_t i = 0; i < group->count && i < MAX_GROUP_DISKS; i++) {
        struct disk_info info;
        struct error purged;
        if (library_info(call->library, group->disks[i], &info, &purged) == STATUS_OK)
            json_array_append_new(disks, shape_disk(call, &info));
    }
    const struct field fields[] = {
        {"sectors_sha256", shape_hash(group->sectors_hash)},
        {"count", shape_number(group->count)},
        {"disks", disks},
    };
    return SHAPE(fields);
}

static enum status get_duplicates(struct call *call)
{
    unsigned limit = page_limit(call);
    struct disk_filter filter;
    struct duplicate_group *groups;
    uint64_t after, total;
    size_t count, shown = 0;
    enum status status = argument_filter(call, &filter);
    if (status == STATUS_OK)
        status = page_after(call, &after);
    if (status == STATUS_OK)
        status = library_duplicates(call->library, &filter, after, limit + 1, &groups, &count,
                                    &total, &call->error);
    if (status != STATUS_OK)
        return status;

    for (size_t disks = 0; shown < count && shown < limit && disks < MAX_PAGE; shown++)
        disks += groups[shown].count;
    const struct field fields[] = {
        {"next", shown < count ? page_cursor(groups[shown - 1].disks[0]) : json_null()},
        {"total", shape_number(total)},
    };
    reply_begin_list(&call->reply, SHAPE(fields), "groups");
    for (size_t i = 0; i < count; i++) {
        if (i < shown)
            reply_item(&call->reply, shape_group(call, &groups[i]));
        free(groups[i].disks);
    }
    free(groups);
    return reply_end_list(&call->reply);
}

static enum status hash_version(struct call *call, const struct version *version)
{
    uint8_t image[HASH_SIZE], sectors[HASH_SIZE];
    enum status status = library_hashes(call->library, version, image, sectors, &call->error);
    if (status != STATUS_OK)
        return status;
    const struct field fields[] = {
        {"revision", shape_number(version->revision)},
        {"sha256", shape_hash(image)},
        {"sectors_sha256", shape_hash(sectors)},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

static enum status get_hashes(struct call *call)
{
    return answer_from_version(call, hash_version);
}

static json_t *shape_merged_sector(const struct merge *merge, const struct merged_sector *sector)
{
    static const char *const results[] = {
        [MERGE_RECOVERED] = "recovered", [MERGE_DISPUTED] = "disputed", [MERGE_BAD] = "bad"};
    json_t *differing = json_array();
    for (size_t i = 0; i < merge->dump_count; i++)
        if (sector->differing >> i & 1)
            json_array_append_new(differing, shape_number(merge->dumps[i]));
    const struct field fields[] = {
        {"cylinder", shape_number(sector->cylinder)},
        {"head", shape_number(sector->head)},
        {"r", shape_number(sector->r)},
        {"result", shape_text(results[sector->result])},
        {"from", shape_number(merge->dumps[sector->from])},
        {"differing", differing},
    };
    return SHAPE(fields);
}

static enum status post_merge(struct call *call)
{
    const struct new_disk new_disk = {.actor = call_actor(call),
                                      .name = argument_text(call, "name")};
    struct merge merge = {.dry_run = argument_flag(call, "dry_run")};
    merge.dump_count = argument_disks(call, merge.dumps, MERGE_MAX_DUMPS);
    enum status status = library_merge(call->library, &new_disk, &merge, &call->error);
    if (status == STATUS_OK) {
        const struct field fields[] = {
            {"disk", merge.dry_run ? json_null() : shape_disk(call, &merge.disk)},
            {"good", shape_number(merge.good)},
        };
        call->reply.code = merge.dry_run ? HTTP_OK : HTTP_CREATED;
        reply_begin_list(&call->reply, SHAPE(fields), "sectors");
        for (size_t i = 0; i < merge.sector_count; i++)
            reply_item(&call->reply, shape_merged_sector(&merge, &merge.sectors[i]));
        reply_end_list(&call->reply);
    }
    free(merge.sectors);
    return status;
}

const struct route duplicate_routes[] = {
    {"GET", "/duplicates", ROLE_READ, LANE_QUERY, get_duplicates, FILTER_PARAMETERS " limit after",
     0},
    {"GET", ROUTE_DISK "/hashes", ROLE_READ, LANE_IMAGE, get_hashes, "at", 0},
    {"POST", "/merges", ROLE_WRITE, LANE_IMAGE, post_merge, "disks! name dry_run", 0},
    {0},
};
