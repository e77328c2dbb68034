#ifndef HUBRING_HASH_H
#define HUBRING_HASH_H

#include "records.h"

/* SHA-256 */
void hash_of(struct hr_span bytes, uint8_t hash[HASH_SIZE]);

/* The same, of bytes that come piece by piece. hasher_finish frees it. */
struct hasher *hasher_new(void);
void hasher_add(struct hasher *hasher, struct hr_span bytes);
void hasher_finish(struct hasher *hasher, uint8_t hash[HASH_SIZE]);

#endif
