#include "identity.h"

#include <stdlib.h>
#include <string.h>

#include "arguments.h"

enum {
    DIGITS = 16
};

enum status identity_check(struct call *call)
{
    if (route_role(call->route) != ROLE_NONE)
        http_put_format(&call->reply.headers, "Hubring-Epoch: " IDENTITY_FORMAT "\r\n",
                        library_identity(call->library).epoch);
    const char *text = argument_text(call, IDENTITY_PARAMETER);
    if (!text)
        return STATUS_OK;
    if (strspn(text, "0123456789abcdefABCDEF") != DIGITS || text[DIGITS])
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    IDENTITY_PARAMETER " must be %d hex digits, not \"%.60s\"", DIGITS, text);
    return library_require_epoch(call->library, strtoull(text, NULL, 16), &call->error);
}
