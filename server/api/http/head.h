/* The request line and headers, copied out of libwebsockets. */
#ifndef HUBRING_HEAD_H
#define HUBRING_HEAD_H

#include "routes/call.h"

enum {
    PATH_SIZE = 512,
    HEADER_SIZE = 1024,
};

struct lws;

/* A header that is absent is empty. */
struct head {
    const char *method;
    char path[PATH_SIZE]; /* decoded */
    bool modern;          /* HTTP/1.1 */
    char host[HEADER_SIZE];
    char origin[HEADER_SIZE];
    char fetch_site[HEADER_SIZE], fetch_destination[HEADER_SIZE]; /* Sec-Fetch-Site and -Dest */
    char authorization[HEADER_SIZE];
    char client[HEADER_SIZE]; /* decoded */
    char if_none_match[HEADER_SIZE];
    char subprotocols[HEADER_SIZE];
    bool keep_alive; /* the client allows another request, and this one's end is certain */
    bool has_length, chunked, is_form, expects_continue;
    uint64_t length;
};

/* Fills in all that it can, even if it fails. */
enum status head_read(struct lws *wsi, struct head *head, struct error *error);
/* Adds the query to the arguments of a call that has its route. */
enum status head_read_query(struct lws *wsi, struct call *call);
/*
 * After lws_http_transaction_completed: true if libwebsockets has already read some of the next
 * request. It would take that head for the start of its body, which must never end up on a disk.
 */
bool head_is_pipelined(struct lws *wsi);

#endif
