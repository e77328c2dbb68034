/* Listing the library, and finding disks in it. */
#include <stdlib.h>

#include "handlers.h"

static enum status get_disks(struct call *call)
{
    unsigned limit = page_limit(call);
    struct disk_query query = {
        .binned = argument_flag(call, "binned"),
        .wiped = argument_flag(call, "wiped"),
        .limit = limit + 1,
    };
    enum status status = argument_system(call, &query.has_system, &query.system);
    if (!query.binned)
        query.after = argument_text(call, "after");
    else if (status == STATUS_OK)
        status = page_after(call, &query.after_id);

    struct disk_info *disks;
    size_t count;
    if (status == STATUS_OK)
        status = library_list(call->library, &query, &disks, &count, &call->error);
    if (status != STATUS_OK)
        return status;

    json_t *next = count <= limit ? json_null()
                   : query.binned ? page_cursor(disks[limit - 1].id)
                                  : shape_text(disks[limit - 1].name);
    reply_begin_list(&call->reply, json_pack("{so}", "next", next), "disks");
    for (size_t i = 0; i < count && i < limit; i++)
        reply_item(&call->reply, shape_disk(call->library, &disks[i]));
    free(disks);
    return reply_end_list(&call->reply);
}

static enum status get_lookup(struct call *call)
{
    return answer_disk(call,
                       library_lookup(call->library, argument_text(call, "name"),
                                      argument_flag(call, "binned"), &call->disk, &call->error));
}

static json_t *shape_match(struct library *library, const struct match *match)
{
    json_t *files = json_array();
    for (size_t i = 0; i < match->file_count; i++)
        json_array_append_new(files, shape_text(match->files[i]));
    return json_pack("{so so}", "disk", shape_disk(library, &match->disk), "files", files);
}

static enum status get_search(struct call *call)
{
    unsigned limit = page_limit(call);
    struct disk_query query = {.limit = limit + 1};
    enum status status = argument_system(call, &query.has_system, &query.system);
    if (status == STATUS_OK)
        status = page_after(call, &query.after_id);

    struct match *matches;
    size_t count;
    if (status == STATUS_OK)
        status = library_search(call->library, argument_text(call, "text"), &query, &matches,
                                &count, &call->error);
    if (status != STATUS_OK)
        return status;

    json_t *next = count > limit ? page_cursor(matches[limit - 1].disk.id) : json_null();
    reply_begin_list(&call->reply, json_pack("{so}", "next", next), "matches");
    for (size_t i = 0; i < count && i < limit; i++)
        reply_item(&call->reply, shape_match(call->library, &matches[i]));
    matches_free(matches, count);
    return reply_end_list(&call->reply);
}

const struct route query_routes[] = {
    {"GET", "/disks", ROLE_READ, LANE_QUERY, get_disks, "system binned wiped limit after", 0},
    {"GET", "/lookup", ROLE_READ, LANE_QUERY, get_lookup, "name! binned", 0},
    {"GET", "/search", ROLE_READ, LANE_QUERY, get_search, "text! system limit after", 0},
    {0},
};
