/*
 * Sessions, and what they share: a way for other threads to wake them, a clock, and memory.
 *
 * A session may buffer its allowance each way, which is smaller in a crowd. What it needs for a
 * large frame, an image or a huge track, it claims from the memory for frames. While others wait
 * for that, whoever holds some and has all but stopped moving is cut off.
 */
#ifndef HUBRING_HUB_H
#define HUBRING_HUB_H

#include <pthread.h>
#include <sys/queue.h>
#include <uv.h>

#include "budget.h"
#include "busy_poll.h"
#include "byte_queue.h"
#include "frame_memory.h"
#include "operations.h"
#include "transport.h"
#include "wakeup.h"

enum {
    HUB_MAX_SESSIONS = 1200,
    HUB_CROWD = 64, /* sessions */
    SESSION_ALLOWANCE = 8 * KIB,
    SESSION_CROWDED_ALLOWANCE = KIB,
    SMALL_FRAME = 8 * KIB, /* needs no claim, and so never waits */
    SESSION_MAX_PENDING = 128,
};

struct hub {
    uv_loop_t *loop;
    struct library *library;
    bool require_token;
    LIST_HEAD(, session) sessions;
    unsigned session_count;
    unsigned users; /* its owner, image jobs, and sessions, even closed ones that are at work */
    struct frame_memory frames;
    STAILQ_HEAD(, image_job) image_jobs; /* that wait */
    unsigned image_jobs_running;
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
    size_t arriving; /* the size of a frame that it may read to its end, or is working on */
    struct frame_claim claim;
    bool just_granted;        /* after a wait, and it has had no turn since */
    uint64_t moved_at, moved; /* when it last got on with what it holds, and its bytes by then */
    uint64_t received, sent;  /* bytes */
    uint64_t received_by_tick;
    unsigned receiving_ticks;      /* for which the present frame has been arriving */
    bool peer_is_full;             /* see peer_watch */
    struct pending_reply *pending; /* a ring of SESSION_MAX_PENDING */
    unsigned first_pending, pending_count;
    void (*resume)(struct session *session); /* when a request has come back from the pool */
    bool on_pool;                            /* a request of its is on the pool */
    bool blocked;                            /* the library has no room for its next change */
    bool holds_events, input_ended;
    atomic_bool closed; /* by the transport; it is freed when its work ends */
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
size_t hub_allowance(const struct hub *hub);
/* True if the session has memory for a frame of `size`. If not, it gets a turn once it has. */
bool hub_claim(struct session *session, size_t size);

#endif
