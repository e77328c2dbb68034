/* What unpacking one upload has used, over all the archives in it, and how unpacking fails. */
#ifndef HUBRING_USAGE_H
#define HUBRING_USAGE_H

#include <stdatomic.h>

#include "library.h"

struct usage {
    struct library *library;
    const atomic_bool *abandoned;
    uint64_t unpacked;
    uint64_t checked; /* unpacked only to check a checksum */
    unsigned members;
    size_t resident; /* the server's memory when the first archive was opened */
    bool stopped;    /* a limit was reached, or a temporary file failed: nothing more is read */
};

/* Fails at a limit, or if the client has left. `coming` bytes are about to be unpacked. */
enum status usage_check(struct usage *usage, uint64_t coming, struct error *error);

enum unpack_cause {
    UNPACK_DAMAGED,
    UNPACK_ENCRYPTED,
    UNPACK_SPLIT,
    UNPACK_UNSUPPORTED,
};

struct unpack_error {
    struct error error;
    enum unpack_cause cause; /* of STATUS_BAD_IMAGE */
};

#endif
