/*
 * Takes a session's frames in order. Changes queue up behind each other, so that one sync serves
 * them all; every other request waits until those before it are answered.
 */
#ifndef HUBRING_DISPATCH_H
#define HUBRING_DISPATCH_H

#include "hub.h"

/* Serves requests until it must wait, and adds their replies and any events to the output. */
void dispatch(struct session *session);
/* Answers, logs, and takes no more requests. `why` is a literal for the log. */
void dispatch_end(struct session *session, struct hr_header header, enum status status,
                  const struct error *error, const char *why);

#endif
