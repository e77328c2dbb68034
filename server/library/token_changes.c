/* Making, renewing and revoking tokens. */
#include <string.h>
#include <unistd.h>

#include "activity_table.h"
#include "alloc.h"
#include "hash.h"
#include "names.h"
#include "recorder.h"
#include "text.h"
#include "time_text.h"
#include "token_table.h"

enum {
    SECRET_BYTES = 20
};

static void make_secret(struct db *db, char secret[TOKEN_SECRET_SIZE])
{
    uint8_t random[SECRET_BYTES] = {0};
    if (getentropy(random, sizeof random) != 0)
        db_refuse(db, STATUS_IO_ERROR, "the system gives no random numbers");
    secret = stpcpy(secret, TOKEN_PREFIX);
    text_hex(secret, hr_span_of(random, sizeof random));
}

/* A leaked token must be revocable on a full volume too. */
static struct db *begin(struct library *library)
{
    pthread_mutex_lock(&library->token_changes);
    store_borrow_reserve(library->store);
    return store_write(library->store);
}

/* Records what was done to the token, commits, and takes the tokens into memory. */
static enum status finish(struct library *library, struct db *db, struct actor actor,
                          struct token *token, const char *done, struct error *error)
{
    uint64_t entry =
        activity_add(db, actor, ACTIVITY_TOKEN, 0, "%s the %s token \"%s\"%s%s", done,
                     role_name(token->role), token->name, token->expires ? ", to expire at " : "",
                     token->expires ? TIME_TEXT(token->expires) : "");
    activity_show_to(db, entry, token->name);
    size_t count;
    struct token *tokens = token_table_list(db, &count);
    enum status status = store_commit(library->store, error);
    if (status == STATUS_OK) {
        library_lock(library);
        for (size_t i = 0; i < count; i++) {
            const struct token *known = recorder_find_token(library, tokens[i].id);
            tokens[i].used = known ? known->used : 0;
            if (tokens[i].id == token->id)
                *token = tokens[i];
        }
        free(library->tokens);
        library->tokens = tokens;
        library->token_count = count;
        recorder_tokens_changed(library);
        library_unlock(library);
    } else {
        free(tokens);
    }
    store_return_reserve(library->store);
    pthread_mutex_unlock(&library->token_changes);
    return status;
}

/* With `expiring`, it refuses the last admin token that never expires. */
static struct token find(struct db *db, const char *name, bool expiring)
{
    struct token found = {0};
    size_t count, lasting_admins = 0;
    struct token *tokens = token_table_list(db, &count);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(tokens[i].name, name) == 0)
            found = tokens[i];
        else
            lasting_admins += tokens[i].role == ROLE_ADMIN && !tokens[i].expires;
    }
    free(tokens);
    if (!found.id)
        db_refuse(db, STATUS_NOT_FOUND, "there is no token named \"%s\"", name);
    if (expiring && found.role == ROLE_ADMIN && !found.expires && !lasting_admins)
        db_refuse(db, STATUS_BAD_REQUEST,
                  "\"%s\" is the last admin token that never expires: make another first", name);
    return found;
}

static void add(struct db *db, struct token_request *request)
{
    struct token *token = &request->token;
    *token =
        (struct token){.role = request->role, .created = time_now(), .expires = request->expires};
    TEXT_SET(token->name, request->name);
    make_secret(db, request->secret);
    hash_of(hr_span_of_text(request->secret), token->hash);
    token->id = token_table_add(db, token);
}

enum status library_add_token(struct library *library, struct actor actor,
                              struct token_request *request, struct error *error)
{
    enum status status = name_check(request->name, "token", error);
    if (status != STATUS_OK)
        return status;
    if (request->role == ROLE_NONE)
        return FAIL(error, STATUS_BAD_REQUEST, "a token's role is read, write or admin");
    struct db *db = begin(library);
    add(db, request);
    return finish(library, db, actor, &request->token, "made", error);
}

enum status library_renew_token(struct library *library, struct actor actor,
                                struct token_request *request, struct error *error)
{
    struct db *db = begin(library);
    struct token old = find(db, request->name, request->expires != 0);
    if (request->keep_expiry && token_has_expired(&old))
        db_refuse(db, STATUS_BAD_REQUEST,
                  "the token \"%s\" has expired: say when the new one expires", old.name);
    if (request->keep_expiry)
        request->expires = old.expires;
    request->role = old.role;
    token_table_remove(db, old.id);
    add(db, request);
    return finish(library, db, actor, &request->token, "gave a new secret to", error);
}

enum status library_expire_token(struct library *library, struct actor actor,
                                 struct token_request *request, struct error *error)
{
    struct db *db = begin(library);
    struct token *token = &request->token;
    *token = find(db, request->name, request->expires != 0);
    token->expires = request->expires;
    token_table_set_expiry(db, token->id, token->expires);
    return finish(library, db, actor, token, token->expires ? "changed" : "took the expiry off",
                  error);
}

enum status library_revoke_token(struct library *library, struct actor actor, const char *name,
                                 struct error *error)
{
    struct db *db = begin(library);
    struct token token = find(db, name, false);
    token.expires = 0;
    token_table_remove(db, token.id);
    return finish(library, db, actor, &token, "revoked", error);
}
