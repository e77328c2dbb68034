/* What happened in the whole library. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "handlers.h"
#include "parameters.h"
#include "text.h"

static json_t *shape_entry(struct library *library, const struct activity *entry)
{
    const struct field fields[] = {
        {"time", shape_time(entry->key.time)},
        {"kind", shape_text(entry->kind)},
        {"client", shape_text(entry->client)},
        {"member", shape_member(library, entry->member)},
        {"disk", shape_optional_id(entry->disk)},
        {"disk_name", shape_optional_text(entry->disk_name)},
        {"summary", shape_text(entry->summary)},
        {"first", shape_optional_id(entry->first)},
        {"last", shape_optional_id(entry->last)},
        {"count", shape_number(entry->count)},
    };
    return SHAPE(fields);
}

static json_t *shape_cursor(struct activity_key key)
{
    return json_sprintf("%" PRId64 ".%" PRIu64 ".%" PRIu64, key.time, key.source, key.number);
}

static enum status argument_cursor(struct call *call, struct activity_key *key)
{
    char text[NAME_SIZE], *rest = text;
    TEXT_SET(text, argument_text(call, "after"));
    if (!*text)
        return STATUS_OK;
    uint64_t numbers[3];
    for (size_t i = 0; i < HR_COUNT(numbers); i++)
        if (!rest || !parameter_parse_number(strsep(&rest, "."), &numbers[i]))
            return refuse_cursor(call);
    *key = (struct activity_key){(int64_t)numbers[0], numbers[1], numbers[2]};
    return rest || !key->number ? refuse_cursor(call) : STATUS_OK;
}

static enum status argument_query(struct call *call, struct activity_query *query)
{
    *query = (struct activity_query){
        .viewer = rights_viewer(call_actor(call)),
        .member = argument_text(call, "member"),
        .disk = argument_number(call, "disk", 0),
        .limit = page_limit(call) + 1,
        .without_members = !library_has_members(call->library),
    };
    if (query->member && !*query->member)
        query->member = NULL;
    if (query->member && query->without_members)
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "this server asks for no tokens, so it has no members");
    return argument_cursor(call, &query->after);
}

static enum status get_activity(struct call *call)
{
    struct activity_query query;
    struct activity *entries;
    size_t count, limit = page_limit(call);
    enum status status = argument_query(call, &query);
    if (status == STATUS_OK)
        status = library_activity(call->library, &query, &entries, &count, &call->error);
    if (status != STATUS_OK)
        return status;
    json_t *next = count > limit ? shape_cursor(entries[limit - 1].key) : json_null();
    reply_begin_list(&call->reply, json_pack("{so}", "next", next), "activity");
    for (size_t i = 0; i < count && i < limit; i++)
        reply_item(&call->reply, shape_entry(call->library, &entries[i]));
    free(entries);
    return reply_end_list(&call->reply);
}

const struct route activity_routes[] = {
    {"GET", "/activity", ROLE_READ, LANE_QUERY, get_activity, "member disk after limit", 0},
    {0},
};
