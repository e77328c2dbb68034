#include "sha256.h"

#include <string.h>

enum {
    BLOCK_SIZE = 64,
    BLOCK_WORDS = 16,
    STATE_WORDS = 8,
    ROUNDS = 64,
    LENGTH_SIZE = 8,
    INNER_PAD = 0x36,
    OUTER_PAD = 0x5C,
};

/* The fractions of the square roots of the first primes, and of their cube roots. */
static const uint32_t first_state[STATE_WORDS] = {
    0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19,
};
static const uint32_t round_constants[ROUNDS] = {
    0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
    0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
    0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
    0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
    0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
    0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
    0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
    0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2,
};

struct sha256 {
    uint32_t state[STATE_WORDS];
    uint32_t block[BLOCK_WORDS];
    uint64_t size;
};

static uint32_t rotate(uint32_t word, unsigned bits)
{
    return word >> bits | word << (32 - bits);
}

/* Each word of the schedule takes the place of the one 16 rounds before it. */
static uint32_t schedule(uint32_t words[BLOCK_WORDS], unsigned round)
{
    if (round >= BLOCK_WORDS) {
        uint32_t early = words[(round - 15) % BLOCK_WORDS], late = words[(round - 2) % BLOCK_WORDS];
        words[round % BLOCK_WORDS] += (rotate(early, 7) ^ rotate(early, 18) ^ early >> 3) +
                                      words[(round - 7) % BLOCK_WORDS] +
                                      (rotate(late, 17) ^ rotate(late, 19) ^ late >> 10);
    }
    return words[round % BLOCK_WORDS];
}

static void compress(struct sha256 *sha)
{
    uint32_t *state = sha->state;
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
    for (unsigned round = 0; round < ROUNDS; round++) {
        uint32_t first = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) +
                         round_constants[round] + schedule(sha->block, round);
        uint32_t second =
            (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
        h = g;
        g = f;
        f = e;
        e = d + first;
        d = c;
        c = b;
        b = a;
        a = first + second;
    }
    const uint32_t sums[STATE_WORDS] = {a, b, c, d, e, f, g, h};
    for (unsigned i = 0; i < STATE_WORDS; i++)
        state[i] += sums[i];
}

static void start(struct sha256 *sha)
{
    *sha = (struct sha256){0};
    memcpy(sha->state, first_state, sizeof first_state);
}

static void add_byte(struct sha256 *sha, uint8_t byte)
{
    uint32_t *word = &sha->block[sha->size % BLOCK_SIZE / sizeof *word];
    *word = *word << 8 | byte;
    if (++sha->size % BLOCK_SIZE == 0)
        compress(sha);
}

static void finish(struct sha256 *sha, struct hr_span rest, uint8_t hash[HR_SHA256_SIZE])
{
    for (size_t i = 0; i < rest.size; i++)
        add_byte(sha, rest.data[i]);
    uint64_t bits = sha->size * 8;
    add_byte(sha, 0x80);
    while (sha->size % BLOCK_SIZE != BLOCK_SIZE - LENGTH_SIZE)
        add_byte(sha, 0);
    for (unsigned i = 0; i < LENGTH_SIZE; i++, bits <<= 8)
        add_byte(sha, (uint8_t)(bits >> 56));
    for (unsigned i = 0; i < HR_SHA256_SIZE; i++)
        hash[i] = (uint8_t)(sha->state[i / 4] >> (24 - i % 4 * 8));
}

void hr_sha256(struct hr_span message, uint8_t hash[HR_SHA256_SIZE])
{
    struct sha256 sha;
    start(&sha);
    finish(&sha, message, hash);
}

static void hash_keyed(const uint8_t key[HR_SHA256_SIZE], uint8_t pad, struct hr_span message,
                       uint8_t hash[HR_SHA256_SIZE])
{
    struct sha256 sha;
    start(&sha);
    for (unsigned i = 0; i < BLOCK_SIZE; i++)
        add_byte(&sha, i < HR_SHA256_SIZE ? key[i] ^ pad : pad);
    finish(&sha, message, hash);
}

void hr_hmac(const uint8_t key[HR_SHA256_SIZE], struct hr_span message,
             uint8_t code[HR_SHA256_SIZE])
{
    uint8_t inner[HR_SHA256_SIZE];
    hash_keyed(key, INNER_PAD, message, inner);
    hash_keyed(key, OUTER_PAD, hr_span_of(inner, sizeof inner), code);
}
