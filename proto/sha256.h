/* SHA-256 (FIPS 180-4) and its HMAC (RFC 2104), for the firmware, which can link no library. */
#ifndef HUBRING_SHA256_H
#define HUBRING_SHA256_H

#include "bytes.h"

enum {
    HR_SHA256_SIZE = 32
};

void hr_sha256(struct hr_span message, uint8_t hash[HR_SHA256_SIZE]);
void hr_hmac(const uint8_t key[HR_SHA256_SIZE], struct hr_span message,
             uint8_t code[HR_SHA256_SIZE]);

#endif
