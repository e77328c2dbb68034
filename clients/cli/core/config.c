/* The config file. No message quotes a line of it, since any line may hold the token. */
#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "input.h"
#include "output.h"
#include "print.h"
#include "settings.h"

char *config_path(void)
{
    const char *base = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (base && base[0] == '/')
        return format_text("%s/hubring/config", base);
    return home && *home ? format_text("%s/.config/hubring/config", home) : NULL;
}

/* Without its quotes, or without a comment that follows a space. NULL if the quotes are amiss. */
static char *bare_value(char *value)
{
    if (*value == '"' || *value == '\'') {
        char *end = strchr(value + 1, *value);
        if (!end || !strchr("#", *trim(end + 1)))
            return NULL;
        *end = '\0';
        return value + 1;
    }
    char *end = value;
    while (*end && !(*end == '#' && (end == value || isblank((unsigned char)end[-1]))))
        end++;
    *end = '\0';
    return value;
}

/* Gives what is wrong with the line, or NULL. */
static const char *take_line(struct settings *settings, char *line)
{
    if (!*line || *line == '#')
        return NULL;
    const char *key = trim(strsep(&line, "="));
    if (!line)
        return "it is not of the form 'key = value'";
    for (enum setting i = 0; i < SETTING_COUNT; i++) {
        if (strcasecmp(key, setting_key(i)) != 0)
            continue;
        if (settings->values[i])
            return "its key is given twice";
        const char *value = bare_value(trim(line));
        settings_offer(settings, i, value);
        return value ? NULL : "its value does not end with its quote";
    }
    return "its key is none of server, token, ca, wire and client";
}

static bool take_file(struct settings *settings, const char *path)
{
    char *text = read_text(path), *rest = text;
    const char *fault = NULL;
    for (unsigned number = 1; rest && !fault; number++)
        if ((fault = take_line(settings, trim(strsep(&rest, "\n")))))
            complain("%s, line %u: %s", path, number, fault);
    bool good = text && !fault;
    free(text);
    return good;
}

bool config_read(struct settings *settings, bool in_use)
{
    char *path = config_path();
    struct stat status = {0};
    bool good = !path || stat(path, &status) != 0 || take_file(settings, path);
    if (good && in_use && settings->values[SETTING_TOKEN] && status.st_mode & (S_IRWXG | S_IRWXO)) {
        complain("%s holds a token, and is open to other users", path);
        advise("Make it private: chmod 600 %s", shell_word(path).text);
        good = false;
    }
    free(path);
    return good;
}

static bool write_settings(const char *path, const struct settings *settings)
{
    struct output output;
    if (!output_open(&output, path, OUTPUT_OVERWRITE | OUTPUT_PRIVATE))
        return false;
    for (enum setting i = 0; i < SETTING_COUNT; i++) {
        if (!settings->values[i])
            continue;
        const char *value = settings->values[i];
        const char *quote = strchr(value, '"') ? "'" : strpbrk(value, "#'") ? "\"" : "";
        char *line = format_text("%s = %s%s%s\n", setting_key(i), quote, value, quote);
        output_write(&output, hr_span_of_text(line));
        free(line);
    }
    return output_finish(&output);
}

bool config_write(const struct settings *settings)
{
    char *path = config_path();
    if (!path) {
        complain("there is no place for a config file: neither HOME nor XDG_CONFIG_HOME is set");
        return false;
    }
    char *folder = path_beside(path, "");
    bool good = make_folders(folder, S_IRWXU) && write_settings(path, settings);
    free(folder);
    free(path);
    return good;
}
