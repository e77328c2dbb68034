/* The server's tokens. */
#include "common.h"
#include "table.h"

/* clang-format off */
#define WHEN "never, a span such as 30d or 12h, a date such as 2030-01-31, or 2030-01-31T18:00Z"
#define EXPIRES_OPTION {.name = "expires", .value = "WHEN", .help = WHEN}
/* clang-format on */

static struct phrase use_of(const json_t *token)
{
    if (flag_field(token, "in_use"))
        return phrase_of("connected");
    return has_field(token, "last_used") ? time_phrase(field(token, "last_used"))
                                         : phrase_of("never");
}

static struct phrase expiry_of(const json_t *token)
{
    return phrase_of("%s%s", time_phrase(field(token, "expires")).text,
                     flag_field(token, "expired") ? " (expired)" : "");
}

static int show_secret(const struct call *call, const json_t *token)
{
    if (!call_wants_words(call, token))
        return status_of(token);
    say("%s", text_field(token, "secret"));
    advise("That is the %s token '%s'. It is shown only this once.", text_field(token, "role"),
           text_field(token, "name"));
    if (has_field(token, "expires"))
        advise("It expires at %s.", expiry_of(token).text);
    return EXIT_OK;
}

static int run_token_list(struct call *call)
{
    json_auto_t *list = ASK(call->server, .path = "/tokens");
    if (call_wants_words(call, list))
        print_records(field(list, "tokens"), "No tokens. 'hubring token add' makes one.",
                      COLUMNS({"NAME", .key = "name"}, {"ROLE", .key = "role"},
                              {"CREATED", "created", time_phrase}, {"USED", .phrase = use_of},
                              {"EXPIRES", .phrase = expiry_of}));
    return status_of(list);
}

const struct verb verb_token_list = {
    .name = "token list",
    .summary = "List the tokens and their last use, without their secrets",
    .reports = true,
    .run = run_token_list,
};

static int run_token_add(struct call *call)
{
    if (!call_has(call, "role"))
        return call_misused(call, "--role is missing: read, write or admin");
    json_auto_t *token = ASK(call->server, "POST", .path = "/tokens",
                             .query = PAIRS({"name", call->operands[0]}, call_pair(call, "role"),
                                            call_pair(call, "expires")));
    return show_secret(call, token);
}

const struct verb verb_token_add = {
    .name = "token add",
    .operands = "NAME",
    .summary = "Make a token, and print its secret",
    .description = "The role 'read' may look, use scratch mounts and open its own drives. 'write' "
                   "may also change, import, make and fork disks, take snapshots, undo its own "
                   "changes, and manage the disks that it owns. 'admin' may do everything.\n"
                   "NAME is the member: with the name of a revoked token, it has that one's disks.",
    .examples = "hubring token add laser310 --role write\n"
                "hubring token add visitor --role read --expires 30d",
    .options =
        OPTIONS({.name = "role", .value = "read|write|admin", .help = "what it may do; required"},
                EXPIRES_OPTION),
    .reports = true,
    .run = run_token_add,
};

static int run_token_renew(struct call *call)
{
    json_auto_t *token =
        ASK(call->server, "POST", .path = "/tokens/renew",
            .query = PAIRS({"name", call->operands[0]}, call_pair(call, "expires")));
    return show_secret(call, token);
}

const struct verb verb_token_renew = {
    .name = "token renew",
    .operands = "NAME",
    .summary = "Give a token a new secret, and end the old one",
    .description = "For a secret that is lost or has leaked. The member keeps their role and their "
                   "disks, and without --expires their expiry.",
    .options = OPTIONS(EXPIRES_OPTION),
    .reports = true,
    .run = run_token_renew,
};

static int run_token_expire(struct call *call)
{
    json_auto_t *token =
        ASK(call->server, "PATCH", .path = "/tokens",
            .query = PAIRS({"name", call->operands[0]}, {"expires", call->operands[1]}));
    if (call_wants_words(call, token))
        say("The token '%s' %s%s.", text_field(token, "name"),
            has_field(token, "expires") ? "expires at " : "never expires", expiry_of(token).text);
    return status_of(token);
}

const struct verb verb_token_expire = {
    .name = "token expire",
    .operands = "NAME WHEN",
    .summary = "Set when a token expires, or extend one that has",
    .description = "WHEN is " WHEN ". A date starts at 00:00 UTC.",
    .examples = "hubring token expire visitor 90d",
    .reports = true,
    .run = run_token_expire,
};

static int run_token_revoke(struct call *call)
{
    json_auto_t *done =
        ASK(call->server, "DELETE", .path = "/tokens", .query = PAIRS({"name", call->operands[0]}));
    if (call_wants_words(call, done))
        say("Revoked the token '%s'.", call->operands[0]);
    return status_of(done);
}

const struct verb verb_token_revoke = {
    .name = "token revoke",
    .operands = "NAME",
    .summary = "Revoke a token, and end its connections",
    .reports = true,
    .run = run_token_revoke,
};
