/* Listing the library. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "handlers.h"
#include "parameters.h"
#include "text.h"

static enum status argument_sort(struct call *call, struct disk_query *query)
{
    static const char *const names[] = {[DISK_SORT_NAME] = "name",
                                        [DISK_SORT_CHANGED] = "changed",
                                        [DISK_SORT_ADDED] = "added",
                                        [DISK_SORT_SIZE] = "size"};
    const char *name = argument_text(call, "sort");
    query->reverse = argument_flag(call, "reverse");
    query->sort = query->filter.binned ? DISK_SORT_BINNED : DISK_SORT_FOLDED;
    if (!name)
        return STATUS_OK;
    for (query->sort = DISK_SORT_NAME; query->sort < HR_COUNT(names); query->sort++)
        if (strcmp(name, names[query->sort]) == 0)
            return STATUS_OK;
    return FAIL(&call->error, STATUS_BAD_REQUEST,
                "sort must be name, changed, added or size, not \"%.60s\"", name);
}

/*
 * A cursor is a disk's number and what it is sorted by, so that it outlasts a change to that disk.
 * In the order of folded names it is the name alone, which callers may also make up.
 */
static json_t *shape_cursor(const struct disk_info *disk, enum disk_sort sort)
{
    if (sort == DISK_SORT_FOLDED)
        return shape_text(disk->name);
    if (sort == DISK_SORT_NAME)
        return json_sprintf("%" PRIu64 ":%s", disk->id, disk->name);
    const uint64_t values[] = {[DISK_SORT_CHANGED] = (uint64_t)disk->changed,
                               [DISK_SORT_ADDED] = disk->id,
                               [DISK_SORT_SIZE] = disk->size,
                               [DISK_SORT_BINNED] = (uint64_t)disk->binned};
    return json_sprintf("%" PRIu64 ":%" PRIu64, disk->id, values[sort]);
}

/* In the bin a disk's number alone will do. */
static enum status start_after_binned(struct call *call, struct disk_query *query)
{
    struct disk_info info;
    enum status status = library_info(call->library, query->after_id, &info, &call->error);
    if (status == STATUS_OK)
        status = rights_require(call_actor(call), RIGHT_READ, &info, &call->error);
    query->after_value = status == STATUS_OK ? (uint64_t)info.binned : 0;
    return status == STATUS_NO_DISK ? STATUS_OK : status;
}

static enum status argument_cursor(struct call *call, struct disk_query *query)
{
    const char *cursor = argument_text(call, "after");
    if (query->sort == DISK_SORT_FOLDED || !cursor || !*cursor) {
        query->after = cursor;
        return STATUS_OK;
    }
    char id[NAME_SIZE];
    size_t length = strcspn(cursor, ":");
    text_copy(id, sizeof id, hr_span_of(cursor, length));
    bool has_id = parameter_parse_number(id, &query->after_id);
    if (has_id && !cursor[length] && query->sort == DISK_SORT_BINNED)
        return start_after_binned(call, query);
    if (has_id && cursor[length] && query->sort == DISK_SORT_NAME)
        query->after = cursor + length + 1;
    else if (!has_id || !cursor[length] ||
             !parameter_parse_number(cursor + length + 1, &query->after_value))
        return refuse_cursor(call);
    return STATUS_OK;
}

static enum status get_disks(struct call *call)
{
    unsigned limit = page_limit(call);
    struct disk_query query = {.limit = limit + 1};
    struct disk_info *disks = NULL;
    size_t count;
    uint64_t total;
    enum status status = argument_filter(call, &query.filter);
    const struct container *container = NULL;
    if (status == STATUS_OK)
        status = argument_container(call, &container);
    query.filter.format = container ? container_name(container) : NULL;
    if (status == STATUS_OK)
        status = argument_sort(call, &query);
    if (status == STATUS_OK)
        status = argument_cursor(call, &query);
    if (status == STATUS_OK)
        status = library_list(call->library, &query, &disks, &count, &call->error);
    if (status == STATUS_OK)
        status = library_count(call->library, &query.filter, &total, &call->error);
    if (status == STATUS_OK) {
        const struct field fields[] = {
            {"next", count > limit ? shape_cursor(&disks[limit - 1], query.sort) : json_null()},
            {"total", shape_number(total)},
        };
        bool brief = argument_flag(call, "brief");
        reply_begin_list(&call->reply, SHAPE(fields), "disks");
        for (size_t i = 0; i < count && i < limit; i++)
            reply_item(&call->reply,
                       brief ? shape_brief_disk(call, &disks[i]) : shape_disk(call, &disks[i]));
        reply_end_list(&call->reply);
    }
    free(disks);
    return status;
}

static enum status get_lookup(struct call *call)
{
    return answer_disk(call,
                       library_lookup(call->library, call_actor(call), argument_text(call, "name"),
                                      argument_flag(call, "binned"), &call->disk, &call->error));
}

const struct route query_routes[] = {
    {"GET", "/disks", ROLE_READ, LANE_QUERY, get_disks,
     FILTER_PARAMETERS " wiped format sort reverse brief limit after", 0},
    {"GET", "/lookup", ROLE_READ, LANE_QUERY, get_lookup, "name! binned", 0},
    {0},
};
