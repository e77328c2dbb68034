/* What each request of the wire protocol does, once its connection has said HELLO. */
#ifndef HUBRING_OPERATIONS_H
#define HUBRING_OPERATIONS_H

#include "client.h"

struct request {
    struct hr_header header;
    struct hr_reader payload;
    struct client *client;
    enum role role;
    struct handle *handle;   /* that it names, or that OPEN gives */
    struct hr_writer *reply; /* its payload */
    uint64_t revision;       /* that a change will make */
    struct error error;
};

enum schedule {
    RUN_AT_ONCE, /* on the loop, once all before it are answered */
    RUN_QUEUED,  /* on the loop, with the reply left to handle_collect, so that many may queue */
    RUN_ON_POOL, /* on the pool, once all before it are answered */
    RUN_AS_IMAGE_JOB, /* the same, in turn with all other work on images */
};

struct operation {
    unsigned op;
    enum schedule schedule;
    enum status (*serve)(struct request *request);
    enum role role;
    bool takes_handle;
    bool replies_large; /* and changes nothing, so it can run again if its reply finds no memory */
};

/* Finds the operation and the handle, and checks the role. */
enum status operation_admit(struct request *request, const struct operation **found);

#endif
