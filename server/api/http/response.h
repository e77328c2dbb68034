/* A reply as the bytes of HTTP/1.1. */
#ifndef HUBRING_RESPONSE_H
#define HUBRING_RESPONSE_H

#include "routes/reply.h"

/* How the client knows where the body ends. */
enum framing {
    FRAMING_LENGTH,
    FRAMING_CHUNKS,
    FRAMING_CLOSE, /* for HTTP/1.0, which has no chunks */
};

/* The status line and the headers. `reply->length` must be set for FRAMING_LENGTH. */
void response_put_head(struct hr_writer *out, const struct reply *reply, enum framing framing,
                       bool keep_alive);
/* One piece of the body, which may be empty. */
void response_put_body(struct hr_writer *out, struct hr_span piece, enum framing framing,
                       bool last);
/* A whole response that is an error. `code` may be 0 for the usual one. */
void response_put_refusal(struct hr_writer *out, unsigned code, enum status status,
                          const struct error *error);

#endif
