/* Tokens. All are in memory, so that checking one never waits for the database. */
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <stdio.h>
#include <string.h>

#include "alloc.h"
#include "handle.h"
#include "names.h"
#include "text.h"
#include "token_table.h"

enum {
    SECRET_BYTES = 20
};

static bool make_secret(char secret[TOKEN_SECRET_SIZE])
{
    uint8_t random[SECRET_BYTES];
    if (RAND_bytes(random, sizeof random) != 1)
        return false;
    secret = stpcpy(secret, "hr_");
    text_hex(secret, hr_span_of(random, sizeof random));
    return true;
}

static void forget(struct library *library, size_t index)
{
    struct token *token = &library->tokens[index];
    memmove(token, token + 1, (--library->token_count - index) * sizeof *token);
}

enum status library_add_token(struct library *library, const char *name, enum role role,
                              char secret[TOKEN_SECRET_SIZE], struct error *error)
{
    enum status status = name_check(name, "token", error);
    if (status != STATUS_OK)
        return status;
    if (role == ROLE_NONE)
        return FAIL(error, STATUS_BAD_REQUEST, "a token's role is read, write or admin");
    if (!make_secret(secret))
        return FAIL(error, STATUS_IO_ERROR, "the system gives no random numbers");

    struct token token = {.role = role, .created = time_now()};
    TEXT_SET(token.name, name);
    hash_of(hr_span_of_text(secret), token.hash);
    token.id = token_table_add(store_write(library->store), &token);

    /* Before the commit, so that whoever can revoke it finds it. Nobody has its secret yet. */
    library_lock(library);
    library->tokens = xrealloc(library->tokens, (library->token_count + 1) * sizeof token);
    library->tokens[library->token_count++] = token;
    library_unlock(library);
    status = store_commit(library->store, error);

    library_lock(library);
    for (size_t i = 0; status != STATUS_OK && i < library->token_count; i++)
        if (memcmp(library->tokens[i].hash, token.hash, HASH_SIZE) == 0)
            forget(library, i);
    library_notify_locked(library, LIBRARY_EVENT_TOKENS, 0);
    library_unlock(library);
    return status;
}

enum status library_revoke_token(struct library *library, const char *name, struct error *error)
{
    uint64_t id = token_table_remove(store_write(library->store), name);
    enum status status = store_commit(library->store, error);
    if (status != STATUS_OK)
        return status;

    library_lock(library);
    for (size_t i = library->token_count; i > 0; i--)
        if (library->tokens[i - 1].id == id)
            forget(library, i - 1);
    struct client *client;
    LIST_FOREACH (client, &library->clients, link) {
        if (client->token == id) {
            client->revoked = true;
            client->wake(client->context);
        }
    }
    library_notify_locked(library, LIBRARY_EVENT_TOKENS, 0);
    library_unlock(library);
    return STATUS_OK;
}

void library_tokens(struct library *library, struct token **tokens, size_t *count)
{
    library_lock(library);
    *count = library->token_count;
    *tokens = xcalloc(*count, sizeof **tokens);
    for (size_t i = 0; i < *count; i++)
        (*tokens)[i] = library->tokens[i];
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
    return found ? STATUS_OK : refuse(secret, error);
}

enum status library_check_proof(struct library *library, const struct hr_challenge *challenge,
                                const struct hr_hello *hello, struct token *token,
                                uint8_t signature[HR_SHA256_SIZE], struct error *error)
{
    /* A proof does not say whose it is. Trying each token takes too long to hold the lock for. */
    struct token *tokens;
    size_t count;
    library_tokens(library, &tokens, &count);
    bool found = false;
    for (size_t i = 0; i < count && !found && hello->token.size < TOKEN_SECRET_SIZE; i++)
        if ((found = hr_check_proof(challenge, hello, tokens[i].hash, signature)))
            *token = tokens[i];
    free(tokens);
    return found ? STATUS_OK : refuse(hello->token, error);
}

bool library_has_token(struct library *library, uint64_t id)
{
    bool found = false;
    library_lock(library);
    for (size_t i = 0; i < library->token_count; i++)
        found |= library->tokens[i].id == id;
    library_unlock(library);
    return found;
}
