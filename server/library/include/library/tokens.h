/* Access tokens. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_TOKENS_H
#define HUBRING_LIBRARY_TOKENS_H

#include "proof.h"
#include "records.h"

struct library;

enum {
    TOKEN_SECRET_SIZE = 48
};

enum status library_add_token(struct library *library, const char *name, enum role role,
                              char secret[TOKEN_SECRET_SIZE], struct error *error);
/* Ends the wire connections that used it. */
enum status library_revoke_token(struct library *library, const char *name, struct error *error);
/* Quick. In the order that they were made. */
void library_tokens(struct library *library, struct token **tokens, size_t *count);
/* Quick. STATUS_NO_TOKEN unless the secret is that of a token. */
enum status library_authorize(struct library *library, struct hr_span secret, struct token *token,
                              struct error *error);
/* Quick. The same for the proof in a HELLO. Also gives the signature to answer it with. */
enum status library_check_proof(struct library *library, const struct hr_challenge *challenge,
                                const struct hr_hello *hello, struct token *token,
                                uint8_t signature[HR_SHA256_SIZE], struct error *error);
/* Quick. */
bool library_has_token(struct library *library, uint64_t id);

#endif
