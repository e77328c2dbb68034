#include "item_reader.h"

#include <string.h>

#include "memory.h"

struct item_reader {
    item_visitor *visit;
    void *context;
    struct hr_writer pending; /* what follows the last line's end */
    struct hr_writer rest;    /* the lines that were no items */
};

/* An item comes after the line that opens the list, and a comma may follow it. */
static void take_line(struct item_reader *reader, struct hr_span line)
{
    json_auto_t *item =
        reader->rest.size && line.data[0] == '{'
            ? json_loadb((const char *)line.data, line.size, JSON_DISABLE_EOF_CHECK, NULL)
            : NULL;
    if (item)
        reader->visit(reader->context, item);
    else
        hr_put_span(&reader->rest, line);
}

static bool receive(void *context, struct hr_span bytes)
{
    struct item_reader *reader = context;
    for (const uint8_t *end; bytes.size && (end = memchr(bytes.data, '\n', bytes.size));) {
        size_t length = (size_t)(end - bytes.data) + 1;
        hr_put_span(&reader->pending, hr_span_of(bytes.data, length));
        take_line(reader, hr_written(&reader->pending));
        reader->pending.size = 0;
        bytes = hr_span_of(end + 1, bytes.size - length);
    }
    hr_put_span(&reader->pending, bytes);
    return true;
}

json_t *read_items(struct server *server, struct request request, const char *key,
                   item_visitor *visit, void *context, struct reply *reply)
{
    struct item_reader reader = {visit, context, growing_writer(), growing_writer()};
    request.receive = receive;
    request.context = &reader;
    server_try(server, &request, reply);
    hr_put_span(&reader.rest, hr_written(&reader.pending));
    free(reader.pending.data);
    free(reply->body.data);
    reply->body = reader.rest;

    json_t *whole = reply_json(reply), *item;
    foreach (item, field(whole, key)) /* a proxy may have laid it out otherwise */
        visit(context, item);
    return whole;
}
