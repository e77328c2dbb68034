#include "settings.h"

#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "address.h"
#include "input.h"
#include "print.h"
#include "wire.h"

enum {
    CLIENT_PART = 30 /* the most of the user's and of the host's name */
};

static const struct {
    const char *key, *variable;
    bool of_one_server;
} names[SETTING_COUNT] = {
    [SETTING_SERVER] = {"server", "HUBRING_URL", true},
    [SETTING_TOKEN] = {"token", "HUBRING_TOKEN", true},
    [SETTING_CA] = {"ca", "HUBRING_CA", true},
    [SETTING_WIRE] = {"wire", "HUBRING_WIRE", true},
    [SETTING_CLIENT] = {"client", "HUBRING_CLIENT", false},
};

const char *setting_key(enum setting which)
{
    return names[which].key;
}

void settings_offer(struct settings *settings, enum setting which, const char *value)
{
    if (!value || settings->values[which])
        return;
    char *copy = copy_text(value);
    const char *trimmed = trim(copy);
    if (*trimmed)
        settings->values[which] = copy_text(trimmed);
    free(copy);
}

void settings_free(struct settings *settings)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        free(settings->values[i]);
    *settings = (struct settings){0};
}

static bool tidy_server(struct settings *settings)
{
    char *given = settings->values[SETTING_SERVER];
    if (!given)
        return true;
    settings->values[SETTING_SERVER] = tidy_url(given);
    if (!settings->values[SETTING_SERVER])
        complain("'%s' is no server's address, such as http://127.0.0.1:%d", given, HR_HTTP_PORT);
    free(given);
    return settings->values[SETTING_SERVER] != NULL;
}

static bool offer_config(struct settings *settings)
{
    struct settings saved = {0};
    bool good = config_read(&saved, !settings->values[SETTING_TOKEN]) && tidy_server(&saved);
    const char *wanted = settings->values[SETTING_SERVER], *named = saved.values[SETTING_SERVER];
    bool same_server = !wanted || !named || strcmp(wanted, named) == 0;
    for (enum setting i = 0; good && i < SETTING_COUNT; i++)
        if (same_server || !names[i].of_one_server)
            settings_offer(settings, i, saved.values[i]);
    settings_free(&saved);
    return good;
}

static struct phrase user_at_host(void)
{
    const struct passwd *user = getpwuid(geteuid());
    char host[HR_MAX_STR + 1] = "";
    gethostname(host, sizeof host - 1);
    host[strcspn(host, ".")] = '\0';
    struct phrase name =
        phrase_of("%.*s@%.*s", CLIENT_PART, user ? user->pw_name : "hubring", CLIENT_PART, host);
    make_printable(name.text);
    return name;
}

/* A token goes into an HTTP header as it is. */
static bool check_token(const char *token)
{
    size_t length = 0;
    while (token && token[length] > ' ' && token[length] <= '~')
        length++;
    if (!token || (!token[length] && length <= HR_MAX_STR))
        return true;
    complain("that is no token: a token is one word of at most %d ASCII characters", HR_MAX_STR);
    return false;
}

bool settings_complete(struct settings *settings)
{
    for (enum setting i = 0; i < SETTING_COUNT; i++)
        settings_offer(settings, i, getenv(names[i].variable));
    if (!tidy_server(settings) || !offer_config(settings))
        return false;
    settings_offer(settings, SETTING_SERVER, phrase_of("http://127.0.0.1:%d", HR_HTTP_PORT).text);
    settings_offer(settings, SETTING_CLIENT, user_at_host().text);
    return check_token(settings->values[SETTING_TOKEN]);
}
