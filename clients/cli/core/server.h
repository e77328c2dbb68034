/*
 * The server that the user means. A function that gives NULL or false has said why, unless it is
 * told not to here. The caller owns the JSON that it gets: keep it in a `json_auto_t *`.
 *
 *     json_auto_t *disk = server_find_disk(call->server, call->operands[0]);
 *     json_auto_t *log = disk ? ASK(call->server, .disk = disk, .path = "/log") : NULL;
 */
#ifndef HUBRING_SERVER_H
#define HUBRING_SERVER_H

#include "address.h"
#include "http.h"

struct server;

/* Takes over the settings that options gave. */
struct server *server_new(struct settings given);
void server_free(struct server *server);
/* Complete, and the server's own. */
const struct settings *server_settings(struct server *server);
struct http *server_http(struct server *server);

/* Says nothing of a failed exchange: server_explain does. Free the reply whatever the result. */
bool server_try(struct server *server, const struct request *request, struct reply *reply);
/* Says why the request failed, and what to do about it. Gives EXIT_FAILED. */
int server_explain(struct server *server, const struct request *request, const struct reply *reply);
/* Both of those. */
bool server_send(struct server *server, const struct request *request, struct reply *reply);

/* A request whose reply is JSON. */
json_t *server_ask(struct server *server, const struct request *request);
#define ASK(server, ...) server_ask(server, &(struct request){__VA_ARGS__})
/* Follows the pages of a list up to `most` items (0: all). Gives { key: [...], "more": bool }. */
json_t *server_ask_all(struct server *server, const struct request *request, const char *key,
                       size_t most);
/* Visits the items of all pages, and keeps none. False if a page fails, or the visitor. */
bool server_ask_each(struct server *server, const struct request *request, const char *key,
                     bool (*visit)(void *context, json_t *item, long long total), void *context);
/* The API's Disk. */
json_t *server_find_disk(struct server *server, const char *name);
json_t *server_find_binned(struct server *server, const char *name);

#endif
