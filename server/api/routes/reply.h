/* What a handler answers. Every function takes over the JSON values that it is given. */
#ifndef HUBRING_REPLY_H
#define HUBRING_REPLY_H

#include <jansson.h>

#include "status.h"

enum http_code {
    HTTP_OK = 200,
    HTTP_CREATED = 201,
    HTTP_NO_CONTENT = 204,
    HTTP_NOT_MODIFIED = 304,
    HTTP_UNAUTHORIZED = 401,
    HTTP_TIMEOUT = 408,
    HTTP_LENGTH_REQUIRED = 411,
    HTTP_SERVER_ERROR = 500,
    HTTP_UNAVAILABLE = 503,
};

struct reply {
    unsigned code;            /* 0 for the usual one of the handler's status */
    const char *type;         /* of the body */
    struct hr_writer headers; /* whole lines */
    struct hr_writer about;   /* more of them, which describe the body, and go if it does */
    struct hr_writer body;
    uint64_t length; /* of a body that comes piece by piece, if that is known */
    bool live;       /* the body goes on with the server's events */
    bool revalidate; /* a browser may keep it, if it asks before each use */
    size_t items;    /* in the list that is open */
};

struct reply reply_new(void);
void reply_free(struct reply *reply);

/* Appends text that the server itself wrote: never a name. */
void http_put_format(struct hr_writer *out, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void http_put_json(struct hr_writer *out, json_t *value);

/* Adds a header whose value, which may be any text, is percent-encoded. */
void reply_text_header(struct reply *reply, const char *name, const char *text);
/* Marks the body as a file to save. `name` may be any text. */
void reply_download(struct reply *reply, const char *name);

/* These that give a status give STATUS_OK, for a handler to return. */
enum status reply_json(struct reply *reply, json_t *value);
/* Replaces the body with the one shape that errors have. */
void reply_error(struct reply *reply, enum status status, const struct error *error);

/* An object with `fields`, which may be NULL, and then a list that is written an item a line. */
void reply_begin_list(struct reply *reply, json_t *fields, const char *name);
void reply_item(struct reply *reply, json_t *item);
enum status reply_end_list(struct reply *reply);

struct field {
    const char *name;
    json_t *value;
};

json_t *shape_object(const struct field *fields, size_t count);
#define SHAPE(fields) shape_object(fields, HR_COUNT(fields))

json_t *shape_number(uint64_t number);
/* A string, with `?` for whatever is not clean text. */
json_t *shape_text(const char *text);
/* These give null for empty text, a negative number, number 0 and time 0. */
json_t *shape_optional_text(const char *text);
json_t *shape_optional_count(long count);
json_t *shape_optional_id(uint64_t id);
json_t *shape_time(int64_t milliseconds);

#endif
