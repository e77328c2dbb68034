#include "filter.h"

#include <string.h>

const char *given_filter(const struct call *call)
{
    static const char *const filters[] = {"system", "folder", "tag", "damaged"};
    for (size_t i = 0; i < HR_COUNT(filters); i++)
        if (call_has(call, filters[i]))
            return filters[i];
    return NULL;
}

bool check_filters_have_all(const struct call *call)
{
    if (call_has(call, "all") || !given_filter(call))
        return true;
    call_misused(call, "--%s goes with --all", given_filter(call));
    return false;
}

bool count_disks(struct call *call, long long *total)
{
    json_auto_t *page =
        ASK(call->server, .path = "/disks", .query = PAIRS(FILTER_PAIRS(call), {"limit", "1"}));
    *total = number_field(page, "total");
    return page != NULL;
}

struct phrase severity_phrase(const json_t *fault)
{
    struct phrase words = phrase_of("%s", text_field(fault, "severity"));
    for (char *at = words.text; (at = strchr(at, '_'));)
        *at = ' ';
    return words;
}

struct phrase damage_phrase(const json_t *disk)
{
    const json_t *damage = field(disk, "damage");
    long long faults = number_field(damage, "faults");
    return faults ? phrase_of("%lld fault%s (%s)", faults, plural(faults),
                              severity_phrase(damage).text)
                  : (struct phrase){""};
}

struct phrase tags_phrase(const json_t *disk)
{
    struct phrase tags = {""};
    const json_t *tag;
    foreach (tag, field(disk, "tags"))
        add_remark(&tags, json_is_string(tag), json_string_value(tag));
    return tags;
}
