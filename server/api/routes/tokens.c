/* Members' tokens. */
#include <stdlib.h>
#include <string.h>

#include "handlers.h"
#include "time_text.h"

static json_t *shape_token(struct library *library, const struct token *token)
{
    const struct field fields[] = {
        {"name", shape_text(token->name)},
        {"role", shape_text(role_name(token->role))},
        {"created", shape_time(token->created)},
        {"last_used", shape_time(token->used)},
        {"in_use", json_boolean(library_token_is_connected(library, token->id))},
        {"expires", shape_time(token->expires)},
        {"expired", json_boolean(token_has_expired(token))},
    };
    return SHAPE(fields);
}

static enum status answer_secret(struct call *call, const struct token *token, const char *secret)
{
    const struct field fields[] = {
        {"name", shape_text(token->name)},
        {"role", shape_text(role_name(token->role))},
        {"secret", shape_text(secret)},
        {"expires", shape_time(token->expires)},
    };
    return reply_json(&call->reply, SHAPE(fields));
}

/* 0 for never, and if it is not given. */
static enum status argument_expiry(struct call *call, int64_t *expires)
{
    const char *text = argument_text(call, "expires");
    *expires = 0;
    if (!text || strcmp(text, "never") == 0)
        return STATUS_OK;
    if (!time_parse(text, expires))
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "expires must be never, or like 30d, 12h, 2030-01-31 or 2030-01-31T18:00Z, not "
                    "\"%.60s\"",
                    text);
    if (*expires <= time_now())
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "expires must be in the future, not \"%.60s\": to end a token now, revoke it",
                    text);
    return STATUS_OK;
}

static enum status get_tokens(struct call *call)
{
    struct token *tokens;
    size_t count;
    library_tokens(call->library, &tokens, &count);
    reply_begin_list(&call->reply, NULL, "tokens");
    for (size_t i = 0; i < count; i++)
        reply_item(&call->reply, shape_token(call->library, &tokens[i]));
    free(tokens);
    return reply_end_list(&call->reply);
}

static enum status post_token(struct call *call)
{
    const char *role = argument_text(call, "role");
    struct token_request request = {.name = argument_text(call, "name"), .role = role_named(role)};
    if (request.role == ROLE_NONE)
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "role must be read, write or admin, not \"%.60s\"", role);
    enum status status = argument_expiry(call, &request.expires);
    if (status == STATUS_OK)
        status = library_add_token(call->library, call_actor(call), &request, &call->error);
    if (status != STATUS_OK)
        return status;
    call->reply.code = HTTP_CREATED;
    return answer_secret(call, &request.token, request.secret);
}

static enum status post_renew(struct call *call)
{
    struct token_request request = {.name = argument_text(call, "name"),
                                    .keep_expiry = !argument_given(call, "expires")};
    enum status status = argument_expiry(call, &request.expires);
    if (status == STATUS_OK)
        status = library_renew_token(call->library, call_actor(call), &request, &call->error);
    return status == STATUS_OK ? answer_secret(call, &request.token, request.secret) : status;
}

static enum status patch_token(struct call *call)
{
    struct token_request request = {.name = argument_text(call, "name")};
    enum status status = argument_expiry(call, &request.expires);
    if (status == STATUS_OK)
        status = library_expire_token(call->library, call_actor(call), &request, &call->error);
    return status == STATUS_OK
               ? reply_json(&call->reply, shape_token(call->library, &request.token))
               : status;
}

static enum status delete_token(struct call *call)
{
    const char *name = argument_text(call, "name");
    return answer_done(call,
                       library_revoke_token(call->library, call_actor(call), name, &call->error));
}

const struct route token_routes[] = {
    {"GET", "/tokens", ROLE_ADMIN, LANE_QUERY, get_tokens, "", 0},
    {"POST", "/tokens", ROLE_ADMIN, LANE_QUERY, post_token, "name! role! expires", 0},
    {"PATCH", "/tokens", ROLE_ADMIN, LANE_QUERY, patch_token, "name! expires!", 0},
    {"DELETE", "/tokens", ROLE_ADMIN, LANE_QUERY, delete_token, "name!", 0},
    {"POST", "/tokens/renew", ROLE_ADMIN, LANE_QUERY, post_renew, "name! expires", 0},
    {0},
};
