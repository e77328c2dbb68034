/* Finding disks by their names, and by what is in their files. */
#include "alloc.h"
#include "handlers.h"

static json_t *shape_match(const struct call *call, const struct match *match)
{
    json_t *files = json_array(), *lines = json_array(), *origins = json_array();
    for (size_t i = 0; i < match->file_count; i++) {
        const struct file_match *file = &match->files[i];
        json_array_append_new(files, shape_text(file->name));
        if (*file->line)
            json_array_append_new(lines, json_pack("{so so}", "file", shape_text(file->name),
                                                   "text", shape_text(file->line)));
    }
    for (size_t i = 0; i < match->origin_count; i++)
        json_array_append_new(origins, shape_text(match->origins[i]));
    const struct field fields[] = {
        {"disk", shape_disk(call, &match->disk)},
        {"files", files},
        {"origins", origins},
        {"lines", lines},
    };
    return SHAPE(fields);
}

static enum status argument_search(struct call *call, struct search *search)
{
    *search = (struct search){.limit = page_limit(call) + 1};
    enum status status = argument_filter(call, &search->filter);
    return status == STATUS_OK ? page_after(call, &search->after) : status;
}

static enum status answer_matches(struct call *call, enum status status, struct search *search)
{
    if (status != STATUS_OK)
        return status;
    unsigned limit = page_limit(call);
    bool more = search->match_count > limit;
    const struct field fields[] = {
        {"next", more ? page_cursor(search->matches[limit - 1].cursor) : json_null()},
        {"total", search->count ? shape_number(search->total) : json_null()},
    };
    reply_begin_list(&call->reply, SHAPE(fields), "matches");
    for (size_t i = 0; i < search->match_count && i < limit; i++)
        reply_item(&call->reply, shape_match(call, &search->matches[i]));
    search_free(search);
    return reply_end_list(&call->reply);
}

static enum status get_search(struct call *call)
{
    const char *text = argument_text(call, "text");
    struct search search;
    enum status status = argument_search(call, &search);
    if (status != STATUS_OK)
        return status;
    if (argument_flag(call, "content")) {
        status = library_search_contents(call->library, text, &search, &call->error);
    } else {
        search.count = argument_flag(call, "count");
        status = library_search_names(call->library, text, &search, &call->error);
    }
    return answer_matches(call, status, &search);
}

static enum status list_copies(struct call *call, const struct version *version)
{
    const struct dos_get get = {.name = argument_text(call, "name"), .form = FORM_RAW};
    struct hr_writer raw = buffer_new();
    struct dos_got got;
    struct search search;
    enum status status = argument_search(call, &search);
    if (status == STATUS_OK)
        status = dos_get(version->system, &version->disk, &get, &raw, &got, &call->error);
    if (status == STATUS_OK)
        status = library_search_copies(call->library, hr_written(&raw), &search, &call->error);
    buffer_free(&raw);
    return answer_matches(call, status, &search);
}

static enum status get_copies(struct call *call)
{
    return answer_from_version(call, list_copies);
}

const struct route search_routes[] = {
    {"GET", "/search", ROLE_READ, LANE_QUERY, get_search,
     "text! content count " FILTER_PARAMETERS " limit after", 0},
    {"GET", ROUTE_DISK "/copies", ROLE_READ, LANE_QUERY, get_copies, "name! at limit after", 0},
    {0},
};
