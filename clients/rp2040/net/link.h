/* The connection to the server: finding it, signing in, frames, keepalive, and coming back after a
 * loss. */
#ifndef HUBRING_LINK_H
#define HUBRING_LINK_H

#include "network.h"
#include "proof.h"

/* The build may set it. A longer payload, of some other computer's track, arrives cut short. */
#ifndef LINK_LARGEST_PAYLOAD
#define LINK_LARGEST_PAYLOAD 3072
#endif

enum {
    LINK_LARGEST_REQUEST = HR_HEADER_SIZE + LINK_LARGEST_PAYLOAD
};

enum link_state {
    LINK_DOWN,
    LINK_LOOKING_UP,
    LINK_CONNECTING,
    LINK_CHALLENGING,
    LINK_GREETING,
    LINK_READY,
};

struct frame {
    struct hr_header header;
    struct hr_span payload;
};

struct link_listener {
    void *context;
    /* An event, or the reply to a request of the listener's. It lasts for the call. */
    void (*received)(void *context, const struct frame *frame);
    /*
     * The link was ready, and is no longer. No request will be answered, and all handles are gone.
     */
    void (*lost)(void *context);
};

struct link {
    enum link_state state;
    bool refused; /* the last sign-in failed */

    struct network *network;
    struct link_listener listener;
    uint32_t server; /* where it was last found */
    bool was_ready;  /* the last connection, so that the next needs no look-up */
    struct hr_challenge challenge;
    uint8_t signature[HR_SHA256_SIZE]; /* that the server must answer HELLO with */
    uint64_t instance;
    uint16_t systems;
    uint64_t epoch; /* of the server's library, or 0 if it has none */
    uint64_t connect_at, heard_at;
    unsigned back_off;
    bool pinged;

    struct hr_writer output;
    size_t request_start;
    size_t received; /* of the frame that is coming in */
    uint8_t output_bytes[LINK_LARGEST_REQUEST + 1024];
    uint8_t input[HR_HEADER_SIZE + LINK_LARGEST_PAYLOAD];
};

/* `systems` is as in struct hr_hello. */
void link_start(struct link *link, struct network *network, uint16_t systems,
                struct link_listener listener);
/* Takes in a frame at most. True if bytes moved, and so there may be more to do at once. */
bool link_poll(struct link *link, uint64_t now);

/* True if the link is ready, and has room for any request. */
bool link_can_send(const struct link *link);
/* Then this gives the writer for a request's payload, and link_end sends it. */
struct hr_writer *link_begin(struct link *link, struct hr_header header);
void link_end(struct link *link);

#endif
