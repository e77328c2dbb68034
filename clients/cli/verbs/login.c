/* The token that the config file keeps. */
#include <unistd.h>

#include "common.h"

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
