#include "paging.h"

#include <inttypes.h>

#include "arguments.h"
#include "bounds.h"
#include "parameters.h"

unsigned page_limit(const struct call *call)
{
    return (unsigned)argument_number(call, "limit", DEFAULT_PAGE);
}

enum status page_after(struct call *call, uint64_t *after)
{
    const char *text = argument_text(call, "after");
    *after = 0;
    if (!text || !*text || parameter_parse_number(text, after))
        return STATUS_OK;
    return refuse_cursor(call);
}

enum status refuse_cursor(struct call *call)
{
    return FAIL(&call->error, STATUS_BAD_REQUEST, "after must be the `next` of an earlier page");
}

json_t *page_cursor(uint64_t number)
{
    return json_sprintf("%" PRIu64, number);
}
