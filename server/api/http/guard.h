/* Who may do what. These functions fill the call's error, in words that hold no secret. */
#ifndef HUBRING_GUARD_H
#define HUBRING_GUARD_H

#include "head.h"

/*
 * For every request: keeps other sites' pages out, by Origin and Host. Sets the caller's role to
 * the most that this origin may have, and adds the CORS headers of an allowed foreign one.
 */
enum status guard_origin(struct call *call, const struct head *head);
/* Answers a browser's OPTIONS request, after guard_origin. */
void guard_preflight(struct call *call);
/* Then for every route but an open one: keeps out what other sites' pages load with no Origin. */
enum status guard_embedding(struct call *call, const struct head *head);
/* And after that: lowers the role to the token's, and names the caller. */
enum status guard_token(struct call *call, const struct head *head);
/* Whether the role will do for the route, and the token has not been revoked meanwhile. */
enum status guard_route(struct call *call);

#endif
