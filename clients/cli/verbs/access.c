/* Tokens: the server's, and the one that the config file keeps. */
#include <unistd.h>

#include "common.h"
#include "table.h"

static int run_token_list(struct call *call)
{
    json_auto_t *list = ASK(call->server, .path = "/tokens");
    if (call_wants_words(call, list))
        print_records(field(list, "tokens"), "No tokens. 'hubring token add' makes one.",
                      COLUMNS({"NAME", .key = "name"}, {"ROLE", .key = "role"},
                              {"CREATED", "created", time_phrase}));
    return status_of(list);
}

const struct verb verb_token_list = {
    .name = "token list",
    .summary = "List the tokens, without their secrets",
    .reports = true,
    .run = run_token_list,
};

static int run_token_add(struct call *call)
{
    if (!call_has(call, "role"))
        return call_misused(call, "--role is missing: read, write or admin");
    json_auto_t *token = ASK(call->server, "POST", .path = "/tokens",
                             .query = PAIRS({"name", call->operands[0]}, call_pair(call, "role")));
    if (call_wants_words(call, token)) {
        say("%s", text_field(token, "secret"));
        advise("That is the %s token '%s'. It is shown only this once.", text_field(token, "role"),
               text_field(token, "name"));
    }
    return status_of(token);
}

const struct verb verb_token_add = {
    .name = "token add",
    .operands = "NAME",
    .summary = "Make a token, and print its secret",
    .description = "The role 'read' may look, use scratch mounts and open its own drives. 'write' "
                   "may also change, import, make and fork disks, and take snapshots. 'admin' may "
                   "do everything.",
    .examples = "hubring token add laser310 --role write",
    .options =
        OPTIONS({.name = "role", .value = "read|write|admin", .help = "what it may do; required"}),
    .reports = true,
    .run = run_token_add,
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

/* Never from the command line, which other users can see. */
static bool ask_for_token(struct settings *settings)
{
    const char *typed = isatty(STDIN_FILENO) ? getpass("Token: ") : NULL;
    char *text = typed ? copy_text(typed) : read_text("-");
    settings_offer(settings, SETTING_TOKEN, text);
    if (text && !settings->values[SETTING_TOKEN])
        complain("no token was given");
    free(text);
    return settings->values[SETTING_TOKEN] != NULL;
}

static bool save_login(const struct settings *used)
{
    struct settings old = {0}, new = *used;
    char *ca = used->values[SETTING_CA] ? realpath(used->values[SETTING_CA], NULL) : NULL;
    bool good = config_read(&old, false);
    new.values[SETTING_CA] = ca;
    new.values[SETTING_CLIENT] = old.values[SETTING_CLIENT];
    good = good && config_write(&new);
    free(ca);
    settings_free(&old);
    return good;
}

static int log_in(const struct call *call, struct server *server)
{
    json_auto_t *caller = ASK(server, .path = "/whoami",
                              .hints = PAIRS({"NO_TOKEN", "The config file was left as it was."}));
    if (!caller || !save_login(server_settings(server)))
        return EXIT_FAILED;
    char *path = config_path();
    if (call_wants_words(call, caller))
        say("Logged in to %s with the role '%s'. The token is in %s.",
            server_settings(server)->values[SETTING_SERVER], text_field(caller, "role"), path);
    free(path);
    return EXIT_OK;
}

static int run_login(struct call *call)
{
    if (call->count && call_has(call, "server"))
        return call_misused(call, "give URL or --server, not both");
    struct settings given = call_settings(call);
    settings_offer(&given, SETTING_SERVER, call->operands[0]);
    bool has_token = ask_for_token(&given);
    struct server *server = server_new(given);
    int status = has_token ? log_in(call, server) : EXIT_FAILED;
    server_free(server);
    return status;
}

const struct verb verb_login = {
    .name = "login",
    .operands = "[URL]",
    .summary = "Keep a server's address and a token in the config file",
    .description = "It asks for the token, or reads it from standard input, and tries it before it "
                   "saves it. --ca is saved too. The file is "
                   "~/.config/hubring/config, and only its owner can read it.",
    .examples = "hubring login https://attic:8310 --ca attic.pem\n"
                "hubring login < library.db.admin-token",
    .reports = true,
    .run = run_login,
};

static int run_logout(struct call *call)
{
    (void)call;
    struct settings saved = {0};
    bool good = config_read(&saved, false), had_one = saved.values[SETTING_TOKEN] != NULL;
    free(saved.values[SETTING_TOKEN]);
    saved.values[SETTING_TOKEN] = NULL;
    good = good && (!had_one || config_write(&saved));
    settings_free(&saved);
    if (good)
        say("The config file holds no token%s.", had_one ? " now" : "");
    return good ? EXIT_OK : EXIT_FAILED;
}

const struct verb verb_logout = {
    .name = "logout",
    .summary = "Take the token out of the config file",
    .description = "The token stays valid until 'hubring token revoke' ends it.",
    .run = run_logout,
};
