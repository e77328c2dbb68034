#ifndef HUBRING_HASH_H
#define HUBRING_HASH_H

#include "records.h"

/* SHA-256 */
void hash_of(struct hr_span bytes, uint8_t hash[HASH_SIZE]);

#endif
