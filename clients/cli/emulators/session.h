/*
 * A session with the server, over HTTP alone. It lasts while its event stream is open, and the
 * disks that it holds have no other writer for that long. It is opened again whenever it is lost.
 */
#ifndef HUBRING_SESSION_H
#define HUBRING_SESSION_H

#include "call.h"

enum {
    RETRY_MS = 500
};

struct session {
    struct server *server; /* its own, with its name in the history */
    char *id;
    unsigned connection; /* counts the streams, from 1: holds end with theirs */
    json_t *state;       /* the API's Session, as last seen */
    bool online;         /* likewise */
    bool untrusted;      /* its certificate has been refused since, as has been said */
    struct reply reply;  /* to the last request */
    struct copy *copies;
    moment check_due; /* when to ask again what has become of their disks */
};

/* "ann@attic (mame)". The caller frees it. NULL if the settings are bad, as has been said. */
char *session_name(struct server *server, const char *program);
/*
 * `id` is NULL, or that of an earlier session, whose disks this one may then take over. It says why
 * if it gives false. Close it either way.
 */
bool session_open(struct session *session, struct server *server, const char *name, const char *id);
void session_close(struct session *session);

/* Whether the server answers. If so, `state` is up to date. */
bool session_is_online(struct session *session);
/* These two print nothing: `reply` has the cause of a failure. The caller owns the JSON. */
bool session_send(struct session *session, struct request request);
json_t *session_ask(struct session *session, struct request request);
#define SESSION_ASK(session, ...) session_ask(session, (struct request){__VA_ARGS__})
/* True if the last request was refused for what it asked, so that to repeat it would not help. */
bool session_was_refused(const struct session *session);

/* Whether the server has the library that a spool's record names. */
bool session_has_library(const struct session *session, const json_t *record);

#endif
