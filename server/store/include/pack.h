/* Compression and checksums. */
#ifndef HUBRING_PACK_H
#define HUBRING_PACK_H

#include "hash.h"

/* Bytes as they are stored. */
struct packed {
    struct hr_writer bytes;
    size_t size; /* before compression; 0 if they are not compressed */
};

/* Compresses the bytes in their own memory, unless they are few, or compressed already. */
void pack(struct packed *packed);
/* Appends the original of compressed bytes. False if they are damaged. */
bool unpack(struct hr_span bytes, uint64_t size, struct hr_writer *out);

uint32_t checksum_add(uint32_t checksum, struct hr_span bytes);

#endif
