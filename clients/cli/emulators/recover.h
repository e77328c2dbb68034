/* Sending what an earlier run or mount left in the spool. */
#ifndef HUBRING_RECOVER_H
#define HUBRING_RECOVER_H

#include "session.h"

struct recovery {
    struct session *session;
    unsigned sent;    /* files whose changes the server now has */
    unsigned kept;    /* that it will never take */
    unsigned waiting; /* that are still in the spool, perhaps for another server */
};

/* Tells the user what becomes of each file. */
struct recovery recover_spool(struct session *session);

#endif
