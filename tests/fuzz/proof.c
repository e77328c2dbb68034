/* An input is two nonces and a HELLO. Its token must prove itself, and be no proof as it stands. */
#include "fuzz.h"

#include <string.h>

#include "proof.h"

static void fuzz_one(struct hr_span input)
{
    struct hr_reader reader = hr_reader_at(input, sizeof(struct hr_challenge));
    struct hr_hello hello = hr_get_hello(&reader);
    if (reader.failed)
        return;
    struct hr_challenge challenge;
    memcpy(&challenge, input.data, sizeof challenge);
    bool guessable = hello.token.size < sizeof(uint64_t);

    uint8_t hash[HR_SHA256_SIZE], proof[HR_MAX_STR];
    uint8_t expected[HR_SHA256_SIZE], signature[HR_SHA256_SIZE];
    hr_sha256(hello.token, hash);
    if (hr_check_proof(&challenge, &hello, hash, signature) && !guessable)
        abort();
    hr_prove(&challenge, &hello, proof, expected);
    hello.token.data = proof;
    if (!hr_check_proof(&challenge, &hello, hash, signature) ||
        !hr_hash_equal(hr_span_of(signature, sizeof signature), expected))
        abort();
    hello.instance++;
    if (hr_check_proof(&challenge, &hello, hash, signature) && !guessable)
        abort();
}

static void fuzz_seeds(struct seeds *seeds)
{
    uint8_t bytes[HR_MAX_HELLO] = {0};
    struct hr_writer seed = hr_writer_at(bytes, sizeof bytes, sizeof(struct hr_challenge));
    struct hr_span token = hr_span_of_text("hr_0123456789abcdef0123456789abcdef01234567");
    hr_put_hello(&seed, &(struct hr_hello){HR_VERSION, 1, hr_span_of_text("bridge"), token, 2});
    fuzz_add_seed(seeds, hr_written(&seed));
}
