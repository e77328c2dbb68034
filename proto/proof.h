/*
 * Signing in without sending the token, as docs/reference/protocol.md defines it.
 *
 * This is SCRAM (RFC 5802) with the token as its ClientKey, and so the token's SHA-256 as its
 * StoredKey: just what every database holds. The client hides the token under a mask made from
 * that hash and two nonces. The server takes the mask off, and sees if the rest has that hash.
 * Whoever has only the hash can make the mask, but has nothing to put under it.
 *
 * A token is 160 random bits, so it needs neither salt nor stretching.
 */
#ifndef HUBRING_PROOF_H
#define HUBRING_PROOF_H

#include "sha256.h"
#include "wire.h"

enum {
    HR_NONCE_SIZE = 16
};

struct hr_challenge {
    uint8_t client_nonce[HR_NONCE_SIZE];
    uint8_t server_nonce[HR_NONCE_SIZE];
};

/*
 * Makes the proof of `hello->token`, which is as long as that, and the signature that a server
 * which knows the token will answer with. No text in `hello` may be longer than HR_MAX_STR.
 */
void hr_prove(const struct hr_challenge *challenge, const struct hr_hello *hello,
              uint8_t proof[HR_MAX_STR], uint8_t signature[HR_SHA256_SIZE]);
/* True if `hello->token` is a proof of the token with that hash. Only then is `signature` set. */
bool hr_check_proof(const struct hr_challenge *challenge, const struct hr_hello *hello,
                    const uint8_t hash[HR_SHA256_SIZE], uint8_t signature[HR_SHA256_SIZE]);
/* Takes as long wherever the two differ. */
bool hr_hash_equal(struct hr_span given, const uint8_t expected[HR_SHA256_SIZE]);

#endif
