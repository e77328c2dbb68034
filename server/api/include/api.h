/*
 * The HTTP port: the routes of openapi.yaml, the web UI's files, and the wire protocol over
 * WebSocket. All of these functions run on the event loop.
 *
 *     http/     connections, on libwebsockets, and who may do what
 *     routes/   the route table and its handlers, which know nothing of sockets
 *     upload/   request bodies, and the archives in them
 */
#ifndef HUBRING_API_H
#define HUBRING_API_H

#include "session.h"

enum {
    API_POOL_THREADS = 5 /* of libuv's, the most that HTTP requests keep busy */
};

/* The strings must outlast the server. */
struct api_options {
    const char *address; /* numeric, IPv4 or IPv6 */
    unsigned port;       /* 0 picks a free one */
    unsigned tcp_port;   /* to tell clients; 0 if it is off */
    bool require_token;
    const char *const *origins; /* foreign ones that are allowed, as browsers spell them */
    size_t origin_count;
    const char *tls_cert, *tls_key; /* PEM files, or both NULL */
};

struct api;

/* Whether or not it succeeds, `*started` needs api_stop and api_free. */
enum status api_start(uv_loop_t *loop, struct library *library, struct hub *hub,
                      const struct api_options *options, struct api **started, struct error *error);
unsigned api_port(const struct api *api);
/* Closes every session at once, and every connection as the loop runs out. */
void api_stop(struct api *api);
/* After the loop has run out. */
void api_free(struct api *api);

/* What POST /verify answers, with the fields of a backup's summary. Any thread may call this. */
struct hr_writer api_verdict(const struct backup_summary *summary,
                             const struct verify_report *report);

#endif
