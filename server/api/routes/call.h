/*
 * One request, as a handler sees it. By then the caller's role has been checked, and the arguments
 * are those that the route takes, each of the right kind. One thread at a time works on a call.
 */
#ifndef HUBRING_CALL_H
#define HUBRING_CALL_H

#include <stdatomic.h>

#include "api.h"
#include "reply.h"
#include "upload/blob.h"

/* Where a handler runs. Each lane has its own few threads, so slow work delays only its like. */
enum lane {
    LANE_QUERY,  /* most routes */
    LANE_IMAGE,  /* those that hold an image file in memory */
    LANE_UPKEEP, /* what may take minutes. A call keeps this lane between its steps */
    LANE_FILE,   /* reading and writing temporary files */
    LANE_COUNT,
    LANE_LOOP = LANE_COUNT, /* on the event loop, for what never waits */
    LANE_EXPORT,            /* as LANE_QUERY, once BUDGET_EXPORTS has room for its continuation */
};

struct call;

/* Fills the call's reply, or fails and fills its error. */
typedef enum status handler(struct call *call);

/*
 * A route that names a disk needs the right to it that goes with its role: to read, to write, or
 * an admin's. One of these, added to the role, asks for less.
 */
enum {
    ROLE_BITS = 7,
    OR_OWNER = 8,        /* the disk's owner will do in the place of an admin */
    DISK_READ = 16,      /* the disk is only read */
    DISK_UNCHECKED = 32, /* the library decides, since even a missing disk is no failure */
};

struct route {
    const char *method;
    const char *path; /* below /api/v1 */
    unsigned needs;   /* the least role that may use it, and perhaps one of the above */
    enum lane lane;
    handler *handle;
    const char *parameters; /* names, parted by spaces; a `!` follows those that are required */
    uint64_t upload;        /* the largest that it takes; 0 where a body is JSON */
};

static inline enum role route_role(const struct route *route)
{
    return route->needs & ROLE_BITS;
}

/* Work that goes on after a handler has returned, to make a long reply piece by piece. */
struct continuation {
    enum lane lane;
    /* Called whenever all the reply so far has been sent, until it sets `done` or fails. */
    handler *step;
    bool done;
    void (*free)(struct continuation *continuation);
    bool holds_image; /* in its steps, as all work in LANE_IMAGE does */
    size_t memory;    /* after LANE_EXPORT, the most that it will keep between steps */
};

struct caller {
    const char *peer;
    enum role role;
    bool foreign;           /* a page from one of the allowed origins */
    bool anonymous;         /* it needs a token, and sent none */
    struct token token;     /* id 0 if there is none */
    char client[NAME_SIZE]; /* for the history */
};

struct call {
    struct library *library;
    const struct api_options *options;
    const struct route *route;
    struct caller caller;
    uint64_t disk; /* from the path */
    json_t *arguments;
    struct blob body;
    atomic_bool abandoned; /* the client has left; the loop may set this at any time */

    struct reply reply;
    struct continuation *continuation; /* or NULL */
    struct error error;
};

#endif
