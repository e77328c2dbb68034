/* Bytes in order, taken from the front. */
#ifndef HUBRING_BYTE_QUEUE_H
#define HUBRING_BYTE_QUEUE_H

#include "bytes.h"

/* The first `used` are done with. */
struct byte_queue {
    struct hr_writer bytes;
    size_t used;
};

struct hr_span byte_queue_rest(const struct byte_queue *queue);
/* Once little is left, it keeps no more memory than it takes to be filled to `usual`. */
void byte_queue_use(struct byte_queue *queue, size_t size, size_t usual);

#endif
