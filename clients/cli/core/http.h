/* The connections to the API, which are kept between exchanges. Verbs use server.h. */
#ifndef HUBRING_HTTP_H
#define HUBRING_HTTP_H

#include <poll.h>

#include "exchange.h"

struct http;

/* The settings must outlive it. */
struct http *http_new(const struct settings *settings);
void http_free(struct http *http);
/* Prints nothing. Free the reply whatever the result. */
bool http_exchange(struct http *http, const struct request *request, struct reply *reply);

/*
 * For a program that must go on while the server hangs. An exchange that has been silent for
 * `timeout_ms()` fails as OFFLINE, but stays open in the background, and all others fail at once
 * until it ends. So the server is waited for once, and no request overtakes another. The requests
 * may then have no `upload` and no `receive`.
 */
void http_set_timeout(struct http *http, int (*timeout_ms)(void));

/* Opens a reply that never ends, in place of the last one. What it says is not kept. */
bool http_open_stream(struct http *http, struct request request, struct reply *reply);
bool http_has_stream(struct http *http);
void http_close_stream(struct http *http);
/* As poll. It returns early, with true, if the stream has sent something or ended since the last
 * call. */
bool http_poll(struct http *http, struct pollfd *watches, size_t count, moment until);

#endif
