/*
 * Which server to ask, and how. Each setting comes from its option, or else the environment, or
 * else the config file, which has a line `key = value` for each.
 */
#ifndef HUBRING_SETTINGS_H
#define HUBRING_SETTINGS_H

#include <stdbool.h>

enum setting {
    SETTING_SERVER, /* a URL with a scheme and a port, and no final slash */
    SETTING_TOKEN,
    SETTING_CA,
    SETTING_WIRE,
    SETTING_CLIENT,
    SETTING_COUNT,
};

struct settings {
    char *values[SETTING_COUNT]; /* NULL where there is none */
};

/* Keeps a trimmed copy of `value`, unless that is NULL or empty, or the setting has one. */
void settings_offer(struct settings *settings, enum setting which, const char *value);
void settings_free(struct settings *settings);

/* These say what went wrong where they give false. */

/*
 * Fills what is missing from the environment, the config file and the defaults, and checks it all.
 * A file that names a server gives its token, certificate and wire address to no other.
 */
bool settings_complete(struct settings *settings);
/*
 * Reads the config file, if there is one. With `in_use`, a token that others can read is refused.
 */
bool config_read(struct settings *settings, bool in_use);
/* Replaces the config file with one that only its owner can read. */
bool config_write(const struct settings *settings);
/* NULL for a user with no home. The caller frees it. */
char *config_path(void);

/* The name of a setting in the config file. */
const char *setting_key(enum setting which);

#endif
