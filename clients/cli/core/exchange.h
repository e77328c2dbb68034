/* One request to the API and its reply, as a libcurl transfer. http.h runs it. */
#ifndef HUBRING_EXCHANGE_H
#define HUBRING_EXCHANGE_H

#include "clock.h"
#include "input.h"
#include "json.h"
#include "memory.h"
#include "settings.h"

struct pair {
    const char *name, *value;
};

/* .query = PAIRS({"name", name}, {"at", call_value(call, "at")}) */
#define PAIRS(...) ((const struct pair[]){__VA_ARGS__, {0}})

struct form_file {
    const char *path;
    struct hr_writer content;
};

struct request {
    const char *method;       /* NULL is GET */
    const json_t *disk;       /* if there is one, `path` is below /disks/{disk} */
    const char *path;         /* below /api/v1; may be NULL with a disk */
    const struct pair *query; /* a NULL value is left out */
    const struct pair *hints; /* a status, and what to advise after such a refusal */
    const char *client;       /* who the history is to name, if not the client of the settings */
    const struct input *upload;
    struct hr_span body;          /* in place of `upload` */
    const struct form_file *form; /* or these, up to one with no path, as multipart/form-data */
    bool repeatable;              /* it does no harm if it arrives twice */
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
    long code;              /* HTTP's, or 0 if no reply came */
    struct hr_writer body;
    char *filename, *warning; /* of a download, or NULL */
    char *backup;             /* the summary of one, as JSON; or NULL */
    long long revision, length;
};

struct exchange {
    void *curl;
    bool done;    /* set by whoever runs it... */
    int result;   /* ...with libcurl's code */
    moment heard; /* when a byte last went either way */
    /* The rest is private. */
    const char *server;
    struct request request;
    struct reply reply;
    struct curl_slist *headers;
    struct curl_mime *form;
    long long bytes;
    int upload_error;
    char error[256];
};

/* The settings, and the request's `upload` and `context`, must outlive it. */
struct exchange *exchange_new(const struct settings *settings, const struct request *request);
/* Hands over the reply of an exchange that is done. False if that is a failure. */
bool exchange_take_reply(struct exchange *exchange, struct reply *reply);
void exchange_free(struct exchange *exchange);

/* Makes the reply a failure, and gives false. */
bool reply_fail(struct reply *reply, const char *status, const char *format, ...) PRINTF_LIKE(3);
bool reply_is(const struct reply *reply, const char *status);
/* The body as an object, or else NULL, and the reply is then a failure. */
json_t *reply_json(struct reply *reply);
void reply_free(struct reply *reply);

#endif
