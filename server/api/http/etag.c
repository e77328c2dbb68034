#include "etag.h"

#include <string.h>

#include "alloc.h"
#include "hash.h"
#include "text.h"

enum {
    TAG_BYTES = 16
};

void etag_apply(struct reply *reply, const char *if_none_match)
{
    uint8_t hash[HASH_SIZE];
    hash_of(hr_written(&reply->body), hash);
    char digits[2 * TAG_BYTES + 1], tag[sizeof digits + 2];
    text_hex(digits, hr_span_of(hash, TAG_BYTES));
    text_format(tag, sizeof tag, "\"%s\"", digits);
    http_put_format(&reply->about, "ETag: %s\r\n", tag);

    /* The quotes set a tag apart in a list, and this comparison ignores a W/ before it. */
    if (strstr(if_none_match, tag) || strcmp(if_none_match, "*") == 0) {
        reply->code = HTTP_NOT_MODIFIED;
        reply->type = NULL;
        buffer_free(&reply->body);
    }
}
