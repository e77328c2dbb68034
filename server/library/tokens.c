/* Checking tokens. All are in memory, so that this never waits for the database. */
#include <openssl/crypto.h>

#include "alloc.h"
#include "handle.h"
#include "recorder.h"
#include "time_text.h"

bool library_token_is_connected(struct library *library, uint64_t id)
{
    bool found = false;
    library_lock(library);
    const struct client *client;
    LIST_FOREACH (client, &library->clients, link)
        found |= client->token == id;
    library_unlock(library);
    return found;
}

static void copy_tokens(struct library *library, struct token **tokens, size_t *count)
{
    *count = library->token_count;
    *tokens = xcalloc(*count, sizeof **tokens);
    for (size_t i = 0; i < *count; i++)
        (*tokens)[i] = library->tokens[i];
}

void library_tokens(struct library *library, struct token **tokens, size_t *count)
{
    library_lock(library);
    recorder_check_clients(library);
    copy_tokens(library, tokens, count);
    library_unlock(library);
}

static enum status refuse(struct hr_span given, struct error *error)
{
    return FAIL(error, STATUS_NO_TOKEN, "%s",
                given.size ? "the token is wrong, or has been revoked"
                           : "this server needs a token");
}

enum status library_authorize(struct library *library, struct hr_span secret, struct token *token,
                              struct error *error)
{
    if (secret.size == 0)
        return refuse(secret, error);
    uint8_t hash[HASH_SIZE];
    hash_of(secret, hash);
    bool found = false;
    library_lock(library);
    for (size_t i = 0; i < library->token_count && !found; i++)
        if ((found = CRYPTO_memcmp(hash, library->tokens[i].hash, HASH_SIZE) == 0))
            *token = library->tokens[i];
    library_unlock(library);
    return found ? library_use_token(library, token->id, error) : refuse(secret, error);
}

enum status library_check_proof(struct library *library, const struct hr_challenge *challenge,
                                const struct hr_hello *hello, struct token *token,
                                uint8_t signature[HR_SHA256_SIZE], struct error *error)
{
    /* A proof does not say whose it is. Trying each token takes too long to hold the lock for. */
    struct token *tokens;
    size_t count;
    library_lock(library);
    copy_tokens(library, &tokens, &count);
    library_unlock(library);
    bool found = false;
    for (size_t i = 0; i < count && !found && hello->token.size < TOKEN_SECRET_SIZE; i++)
        if ((found = hr_check_proof(challenge, hello, tokens[i].hash, signature)))
            *token = tokens[i];
    free(tokens);
    return found ? library_use_token(library, token->id, error) : refuse(hello->token, error);
}

enum status library_use_token(struct library *library, uint64_t id, struct error *error)
{
    enum status status = STATUS_OK;
    library_lock(library);
    struct token *token = recorder_find_token(library, id);
    if (!token)
        status = FAIL(error, STATUS_NO_TOKEN, "the token has been revoked");
    else if (token_has_expired(token))
        status =
            FAIL(error, STATUS_NO_TOKEN, "the token \"%s\" expired at %s: an admin can extend it",
                 token->name, TIME_TEXT(token->expires));
    else
        recorder_note_use(library, token);
    library_unlock(library);
    return status;
}
