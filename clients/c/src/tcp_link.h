/* One TCP connection that carries frames. It knows nothing of what they mean. */
#ifndef HUBRING_TCP_LINK_H
#define HUBRING_TCP_LINK_H

#include "wire.h"

struct addrinfo;

/* A moment on the monotonic clock, in milliseconds. */
typedef int64_t deadline;

/* A negative time gives a moment that never comes. */
deadline deadline_after(int ms);
bool deadline_passed(deadline when);
deadline deadline_earlier(deadline a, deadline b);
/* 0 if it has passed. */
int ms_until(deadline when);
void sleep_until(deadline when);

enum link_result {
    LINK_DONE,
    LINK_NOT_YET, /* the time ran out, and a later call goes on from here */
    LINK_LOST,    /* the link is closed, and `why` says why */
    LINK_GARBLED, /* likewise, because what came is no frame */
};

struct tcp_link {
    int socket; /* or -1 */
    bool up;
    bool sockets_begun;
    int silence_ms; /* how long one address, or a full socket, is waited for */
    char why[256];
    struct addrinfo *addresses, *next_address; /* while dialling */
    deadline address_expires;
    struct hr_writer input;
    size_t taken; /* bytes of `input` that were handed out */
};

struct incoming {
    struct hr_header header;
    struct hr_reader payload; /* good until the next link_receive */
};

struct tcp_link link_new(int silence_ms);
void link_free(struct tcp_link *link);
void link_close(struct tcp_link *link);

/* Tries each of the host's addresses in turn. */
enum link_result link_dial(struct tcp_link *link, const char *host, unsigned port, deadline until);
/* LINK_NOT_YET leaves part of a frame on the wire, so the caller must close the link. */
enum link_result link_send(struct tcp_link *link, struct hr_header header, struct hr_span payload);
/* Gives LINK_NOT_YET once no byte has come for `silence_ms`. */
enum link_result link_receive(struct tcp_link *link, int silence_ms, struct incoming *frame);

#endif
