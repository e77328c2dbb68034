/* What carries a session: TCP, or a WebSocket. */
#ifndef HUBRING_TRANSPORT_H
#define HUBRING_TRANSPORT_H

#include "records.h"

struct transport {
    /*
     * Called from the loop, never from inside a session function, when the answers of
     * session_output, session_wants_input or session_is_over may have changed. The transport also
     * asks them after session_receive and session_sent. It may call session_close from here.
     */
    void (*wake)(void *context);
    void *context;
    int descriptor;   /* of its TCP socket, to see whether the peer lives; or 0 for none */
    const char *peer; /* for the log: "tcp 127.0.0.1:50412" */
    enum role limit;  /* the most that this connection may do, whatever its token */
};

#endif
