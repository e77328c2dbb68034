/* One HTTP exchange with the API, on libcurl. Verbs use it through server.h. */
#ifndef HUBRING_HTTP_H
#define HUBRING_HTTP_H

#include "input.h"
#include "json.h"
#include "settings.h"

struct pair {
    const char *name, *value;
};

/* .query = PAIRS({"name", name}, {"at", call_value(call, "at")}) */
#define PAIRS(...) ((const struct pair[]){__VA_ARGS__, {0}})

struct request {
    const char *method;       /* NULL is GET */
    const json_t *disk;       /* if there is one, `path` is below /disks/{disk} */
    const char *path;         /* below /api/v1; may be NULL with a disk */
    const struct pair *query; /* a NULL value is left out */
    const struct pair *hints; /* a status, and what to advise after such a refusal */
    const struct input *upload;
    /* Takes the body of a successful reply as it comes, in place of `body`. False stops it. */
    bool (*receive)(void *context, struct hr_span bytes);
    void *context;
};

/* The statuses of failures that are not the server's refusals. */
#define STATUS_OFFLINE "OFFLINE"     /* no connection was made */
#define STATUS_UNTRUSTED "UNTRUSTED" /* nor was one here, for want of a good certificate */
#define STATUS_BROKEN "BROKEN"       /* the connection was lost, or the reply is not the API's */

struct reply {
    char *status, *message; /* of a failure; otherwise NULL */
    struct hr_writer body;
    char *filename, *warning; /* of a download, or NULL */
    long long revision;
};

/* A connection that is kept from one exchange to the next. */
struct http;

/* The settings must outlive it. */
struct http *http_new(const struct settings *settings);
void http_free(struct http *http);
/* Prints nothing. Free the reply whatever the result. */
bool http_exchange(struct http *http, const struct request *request, struct reply *reply);

bool reply_is(const struct reply *reply, const char *status);
/* The body as an object, or else NULL, and the reply is then a failure. */
json_t *reply_json(struct reply *reply);
void reply_free(struct reply *reply);

#endif
