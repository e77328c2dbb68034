#include "hash.h"

/* OpenSSL 3's own way starts its providers, which take 2 MB, and looks one up for each hash. */
#define OPENSSL_API_COMPAT 0x10100000L
#include <openssl/sha.h>

#include "alloc.h"

struct hasher {
    SHA256_CTX state;
};

struct hasher *hasher_new(void)
{
    struct hasher *hasher = xcalloc(1, sizeof *hasher);
    SHA256_Init(&hasher->state);
    return hasher;
}

void hasher_add(struct hasher *hasher, struct hr_span bytes)
{
    SHA256_Update(&hasher->state, bytes.data, bytes.size);
}

void hasher_finish(struct hasher *hasher, uint8_t hash[HASH_SIZE])
{
    SHA256_Final(hash, &hasher->state);
    free(hasher);
}

void hash_of(struct hr_span bytes, uint8_t hash[HASH_SIZE])
{
    struct hasher *hasher = hasher_new();
    hasher_add(hasher, bytes);
    hasher_finish(hasher, hash);
}
