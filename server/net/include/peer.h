/* Tells a peer that is gone from one that is only slow, or paused. */
#ifndef HUBRING_PEER_H
#define HUBRING_PEER_H

#include <stdbool.h>

/* Sets up an accepted TCP socket, so that it fails once its peer has long been silent. */
void peer_tune(int descriptor);
/*
 * Linux also fails such a socket when the peer reads nothing, although it answers every probe. Call
 * this every second to prevent that. `is_full` starts false, and is for the next call.
 */
void peer_watch(int descriptor, bool *is_full);

#endif
