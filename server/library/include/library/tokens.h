/* Access tokens. What library.h says of threads and memory holds here. */
#ifndef HUBRING_LIBRARY_TOKENS_H
#define HUBRING_LIBRARY_TOKENS_H

#include "proof.h"
#include "records.h"

struct library;

#define TOKEN_PREFIX "hr_" /* of a secret, whose rest is hex */

enum {
    TOKEN_SECRET_SIZE = 48
};

struct token_request {
    const char *name;
    enum role role;   /* for a new token */
    int64_t expires;  /* 0 for never */
    bool keep_expiry; /* for a renewal */

    struct token token; /* results */
    char secret[TOKEN_SECRET_SIZE];
};

enum status library_add_token(struct library *library, struct actor actor,
                              struct token_request *request, struct error *error);
/* Revokes it, and makes another of the same name and role, as one change. */
enum status library_renew_token(struct library *library, struct actor actor,
                                struct token_request *request, struct error *error);
/* Sets when it expires, even if it has. Refuses to make the last lasting admin token expire. */
enum status library_expire_token(struct library *library, struct actor actor,
                                 struct token_request *request, struct error *error);
/* Ends the wire connections that used it, as its expiry does. */
enum status library_revoke_token(struct library *library, struct actor actor, const char *name,
                                 struct error *error);
/* Quick. In the order that they were made. */
void library_tokens(struct library *library, struct token **tokens, size_t *count);
/* Quick. As library_use_token, for the token with that secret. It fills `token` even if expired. */
enum status library_authorize(struct library *library, struct hr_span secret, struct token *token,
                              struct error *error);
/* Quick. The same for the proof in a HELLO. Also gives the signature to answer it with. */
enum status library_check_proof(struct library *library, const struct hr_challenge *challenge,
                                const struct hr_hello *hello, struct token *token,
                                uint8_t signature[HR_SHA256_SIZE], struct error *error);
/* Quick. Notes the use, or gives STATUS_NO_TOKEN if it is revoked or has expired. */
enum status library_use_token(struct library *library, uint64_t id, struct error *error);
/* Quick. True if a wire connection or a session has it. */
bool library_token_is_connected(struct library *library, uint64_t id);

#endif
