#include "proof.h"

enum {
    SIGNATURE_BLOCK = 0, /* the mask is the blocks after it */
    LONGEST_TRANSCRIPT = sizeof(struct hr_challenge) + HR_MAX_STR + 32,
};

/* It depends on all that the two sides have said, but for the proof. */
static void make_key(const struct hr_challenge *challenge, struct hr_hello hello,
                     const uint8_t hash[HR_SHA256_SIZE], uint8_t key[HR_SHA256_SIZE])
{
    uint8_t bytes[LONGEST_TRANSCRIPT];
    struct hr_writer transcript = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_span(&transcript, hr_span_of(challenge->client_nonce, HR_NONCE_SIZE));
    hr_put_span(&transcript, hr_span_of(challenge->server_nonce, HR_NONCE_SIZE));
    hello.token.size = 0;
    hr_put_hello(&transcript, &hello);
    hr_hmac(hash, hr_written(&transcript), key);
}

static void make_block(const uint8_t key[HR_SHA256_SIZE], size_t number,
                       uint8_t block[HR_SHA256_SIZE])
{
    hr_hmac(key, hr_span_of(&(uint8_t){(uint8_t)number}, 1), block);
}

/* Turns a token into its proof, and a proof into its token. */
static void apply_mask(const uint8_t key[HR_SHA256_SIZE], struct hr_span from, uint8_t *to)
{
    uint8_t block[HR_SHA256_SIZE];
    for (size_t i = 0; i < from.size; i++) {
        if (i % sizeof block == 0)
            make_block(key, SIGNATURE_BLOCK + 1 + i / sizeof block, block);
        to[i] = from.data[i] ^ block[i % sizeof block];
    }
}

void hr_prove(const struct hr_challenge *challenge, const struct hr_hello *hello,
              uint8_t proof[HR_MAX_STR], uint8_t signature[HR_SHA256_SIZE])
{
    uint8_t hash[HR_SHA256_SIZE], key[HR_SHA256_SIZE];
    hr_sha256(hello->token, hash);
    make_key(challenge, *hello, hash, key);
    apply_mask(key, hello->token, proof);
    make_block(key, SIGNATURE_BLOCK, signature);
}

bool hr_check_proof(const struct hr_challenge *challenge, const struct hr_hello *hello,
                    const uint8_t hash[HR_SHA256_SIZE], uint8_t signature[HR_SHA256_SIZE])
{
    uint8_t key[HR_SHA256_SIZE], token[HR_MAX_STR], found[HR_SHA256_SIZE];
    make_key(challenge, *hello, hash, key);
    apply_mask(key, hello->token, token);
    hr_sha256(hr_span_of(token, hello->token.size), found);
    if (!hr_hash_equal(hr_span_of(found, sizeof found), hash))
        return false;
    make_block(key, SIGNATURE_BLOCK, signature);
    return true;
}

bool hr_hash_equal(struct hr_span given, const uint8_t expected[HR_SHA256_SIZE])
{
    unsigned difference = given.size != HR_SHA256_SIZE;
    for (size_t i = 0; i < HR_SHA256_SIZE; i++)
        difference |= (unsigned)(hr_u8_at(given, i) ^ expected[i]);
    return difference == 0;
}
