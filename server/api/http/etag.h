/* ETag and If-None-Match. A tag is a hash of the body, so it holds across restarts and restores. */
#ifndef HUBRING_ETAG_H
#define HUBRING_ETAG_H

#include "routes/reply.h"

/* Tags a whole reply, and makes it a 304 if the client has that body already. */
void etag_apply(struct reply *reply, const char *if_none_match);

#endif
