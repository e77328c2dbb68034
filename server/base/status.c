#include "status.h"

#include <stdarg.h>

#include "text.h"

static const struct {
    const char *name;
    enum hr_status wire;
    unsigned http;
} statuses[] = {
#define X(name, wire, http) {#name, wire, http},
    STATUSES(X)
#undef X
};

void error_set(struct error *error, const char *format, ...)
{
    struct error fresh; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

const char *status_name(enum status status)
{
    return statuses[status].name;
}

enum hr_status status_on_wire(enum status status)
{
    return statuses[status].wire;
}

unsigned status_in_http(enum status status)
{
    return statuses[status].http;
}
