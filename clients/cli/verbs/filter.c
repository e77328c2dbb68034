#include "filter.h"

#include <string.h>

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
    return faults ? phrase_of("%s (%s)", count_phrase(faults, "fault").text,
                              severity_phrase(damage).text)
                  : (struct phrase){""};
}

struct phrase tags_phrase(const json_t *disk)
{
    return list_phrase(field(disk, "tags"), SIZE_MAX);
}
