#include "item_reader.h"

#include "memory.h"

struct item_reader {
    item_visitor *visit;
    void *context;
    struct hr_writer rest; /* the lines that were no items, and the one that is arriving... */
    size_t line;           /* ...which starts here */
};

/* An item comes after the line that opens the list, and a comma may follow it. */
static void end_line(struct item_reader *reader)
{
    struct hr_span rest = hr_written(&reader->rest);
    json_auto_t *item = reader->line
                            ? json_loadb((const char *)rest.data + reader->line,
                                         rest.size - reader->line, JSON_DISABLE_EOF_CHECK, NULL)
                            : NULL;
    if (json_is_object(item)) {
        reader->visit(reader->context, item);
        reader->rest.size = reader->line;
    }
    reader->line = reader->rest.size;
}

static bool receive(void *context, struct hr_span bytes)
{
    struct item_reader *reader = context;
    for (size_t i = 0; i < bytes.size; i++) {
        hr_put_u8(&reader->rest, bytes.data[i]);
        if (bytes.data[i] == '\n')
            end_line(reader);
    }
    return true;
}

json_t *read_items(struct server *server, struct request request, const char *key,
                   item_visitor *visit, void *context, struct reply *reply)
{
    struct item_reader reader = {visit, context, .rest = growing_writer()};
    request.receive = receive;
    request.context = &reader;
    server_try(server, &request, reply);
    free(reply->body.data);
    reply->body = reader.rest;

    json_t *whole = reply_json(reply), *item;
    foreach (item, field(whole, key)) /* a proxy may have laid it out otherwise */
        visit(context, item);
    return whole;
}
