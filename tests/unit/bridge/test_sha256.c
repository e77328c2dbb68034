/* The firmware's SHA-256 and HMAC, against OpenSSL's. */
#include "testing.h"

#include <openssl/hmac.h>
#include <openssl/sha.h>

#include "sha256.h"

static void agrees_at_every_length_over_several_blocks(void **state)
{
    (void)state;
    struct dice dice = {1};
    uint8_t message[400], key[HR_SHA256_SIZE], ours[HR_SHA256_SIZE], theirs[HR_SHA256_SIZE];
    for (size_t size = 0; size <= sizeof message; size++) {
        dice_fill(&dice, message, sizeof message);
        dice_fill(&dice, key, sizeof key);
        hr_sha256(hr_span_of(message, size), ours);
        assert_memory_equal(ours, SHA256(message, size, theirs), sizeof ours);
        hr_hmac(key, hr_span_of(message, size), ours);
        assert_non_null(HMAC(EVP_sha256(), key, sizeof key, message, size, theirs, NULL));
        assert_memory_equal(ours, theirs, sizeof ours);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_at_every_length_over_several_blocks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
