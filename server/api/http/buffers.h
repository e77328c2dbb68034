/*
 * BUDGET_BODIES. A body or a reply that finds no room there goes through a temporary file, so a
 * slow client keeps nobody waiting. Whichever thread has the call may use these.
 */
#ifndef HUBRING_BUFFERS_H
#define HUBRING_BUFFERS_H

#include "routes/call.h"

struct buffers {
    atomic_size_t *shared; /* what all exchanges have reserved */
    size_t for_body, for_reply;
    struct blob rest; /* of a reply that found no room */
    uint64_t rest_read;
};

struct buffers buffers_new(atomic_size_t *shared);
void buffers_free(struct buffers *buffers);

/* Sets `for_body`, if there is room. */
void buffers_reserve_body(struct buffers *buffers, size_t size);
/*
 * Reserves room for what the call has just made of its reply, or leaves only a first piece of it
 * there. On a full volume it does neither. Waits for the disk.
 */
enum status buffers_keep_reply(struct buffers *buffers, struct call *call);
void buffers_release_reply(struct buffers *buffers);
bool buffers_have_rest(const struct buffers *buffers);
/* Moves the next piece to the call's reply. Waits for the disk. */
enum status buffers_read_rest(struct buffers *buffers, struct call *call);

#endif
