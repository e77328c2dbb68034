#include "hash.h"

/* OpenSSL 3's own way starts its providers, which take 2 MB, and looks one up for each hash. */
#define OPENSSL_API_COMPAT 0x10100000L
#include <openssl/sha.h>

void hash_of(struct hr_span bytes, uint8_t hash[HASH_SIZE])
{
    SHA256_CTX state;
    SHA256_Init(&state);
    SHA256_Update(&state, bytes.data, bytes.size);
    SHA256_Final(hash, &state);
}
