/*
 * Sessions, and what they share: a way for other threads to wake them, a clock, and memory.
 *
 * A session may buffer SESSION_ALLOWANCE each way. What it needs beyond that, for an image or a
 * huge track, counts against HUB_MAX_CHARGED. While that is used up, large requests wait their
 * turn, and whoever holds some and has all but stopped moving is cut off.
 */
#ifndef HUBRING_HUB_H
#define HUBRING_HUB_H

#include <pthread.h>
#include <sys/queue.h>
#include <uv.h>

#include "busy_poll.h"
#include "byte_queue.h"
#include "operations.h"
#include "transport.h"
#include "wakeup.h"

enum {
    HUB_MAX_SESSIONS = 1200,
    HUB_MAX_CHARGED = 12 * 1024 * 1024,
    SESSION_ALLOWANCE = 8 * 1024,
    SESSION_MAX_PENDING = 128,
};

struct hub {
    uv_loop_t *loop;
    struct library *library;
    bool require_token;
    LIST_HEAD(, session) sessions;
    unsigned session_count;
    unsigned users; /* its owner, and sessions, closed ones that are still at work included */
    size_t charged;
    bool has_memory_waiters;  /* some session may be waiting for memory */
    struct hr_writer scratch; /* for the payload of one reply */
    uv_timer_t clock;
    struct wakeup wakeup;
    struct busy_poll busy_poll;

    pthread_mutex_t lock; /* guards `ready` */
    TAILQ_HEAD(, session) ready;
};

/* A change whose reply waits for its commit. */
struct pending_reply {
    struct hr_header header;
    struct handle *handle;
    uint64_t revision;
};

struct session {
    LIST_ENTRY(session) link;
    TAILQ_ENTRY(session) in_ready;
    bool is_ready;
    struct hub *hub;
    struct transport transport;
    char peer[80];
    uint64_t opened; /* by the loop's clock */

    struct client *client; /* NULL before HELLO */
    bool challenged;       /* so its HELLO has a proof in place of the token */
    struct hr_challenge challenge;
    enum role role;
    enum status last_refusal; /* that was logged */

    struct byte_queue input, output;
    size_t skipping; /* bytes of a refused frame that are still to come */
    size_t granted;  /* the size of a large frame that it may read, or is working on */
    size_t charged;
    uint64_t charged_since, charged_progress; /* when it last got on, and its bytes moved by then */
    uint64_t received, sent;                  /* bytes */
    uint64_t received_by_tick;
    unsigned receiving_ticks;      /* for which the present frame has been arriving */
    bool peer_is_full;             /* see peer_watch */
    struct pending_reply *pending; /* a ring of SESSION_MAX_PENDING */
    unsigned first_pending, pending_count;
    void (*resume)(struct session *session); /* when a request has come back from the pool */
    bool on_pool;                            /* a request of its is on the pool */
    bool blocked;                            /* the library has no room for its next change */
    bool awaits_memory;                      /* the hub has no memory for its next request */
    bool holds_events, input_ended;
    bool closed;        /* by the transport; it is freed when its work ends */
    const char *ending; /* why it is over, or NULL */
};

/* False if that is one too many. */
bool hub_join(struct hub *hub, struct session *session);
/* It gets no more turns. */
void hub_leave(struct session *session);
/* Gives up one of the hub's `users`. */
void hub_drop(struct hub *hub);
/* On any thread: gives the session in `context` a turn soon. */
void hub_wake(void *context);
/*
 * True if the session may take on `size` more. If not, it gets a turn when that may have changed.
 */
bool hub_has_memory(struct session *session, size_t size);
void hub_charge(struct session *session, size_t size);

#endif
