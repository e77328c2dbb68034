/* Noticing what another process does to the files of a session's working copies. */
#ifndef HUBRING_WATCH_H
#define HUBRING_WATCH_H

#include "session.h"

/* Gives a descriptor to poll and to close, or -1 after saying why not. */
int watch_copies(struct session *session);
/* Tells the copies of their writes and closes, and sends those that were closed whole. */
void watch_take(int watch, struct session *session);

#endif
