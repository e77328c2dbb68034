/* Reads a long list while it arrives, and keeps none of it. The server gives each item a line. */
#ifndef HUBRING_ITEM_READER_H
#define HUBRING_ITEM_READER_H

#include "server.h"

/* The item is the reader's. */
typedef void item_visitor(void *context, json_t *item);

/*
 * Sends the request, and visits each item of the reply's list `key`. Gives the rest of the reply,
 * or NULL with the failure in `reply`. The caller frees both.
 */
json_t *read_items(struct server *server, struct request request, const char *key,
                   item_visitor *visit, void *context, struct reply *reply);

#endif
