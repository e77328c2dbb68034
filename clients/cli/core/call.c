#include "call.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "help.h"

void call_free(struct call *call)
{
    free(call->operands);
    free(call->options);
    json_decref(call->disk);
    image_file_close(&call->image);
}

static const struct given_option *find_given(const struct call *call, const char *option)
{
    for (size_t i = 0; i < call->option_count; i++)
        if (strcmp(call->options[i].option->name, option) == 0)
            return &call->options[i];
    return NULL;
}

const char *call_value(const struct call *call, const char *option)
{
    const struct given_option *given = find_given(call, option);
    return given ? given->value : NULL;
}

bool call_has(const struct call *call, const char *option)
{
    return call_value(call, option) != NULL;
}

unsigned long call_number_value(const struct call *call, const char *option, unsigned long usual)
{
    const struct given_option *given = find_given(call, option);
    return given ? given->number : usual;
}

struct pair call_pair(const struct call *call, const char *option)
{
    const struct given_option *given = find_given(call, option);
    if (!given)
        return (struct pair){option, NULL};
    return (struct pair){given->parameter, given->option->value ? given->value : "true"};
}

struct settings call_settings(const struct call *call)
{
    struct settings settings = {0};
    settings_offer(&settings, SETTING_SERVER, call_value(call, "server"));
    settings_offer(&settings, SETTING_CA, call_value(call, "ca"));
    settings_offer(&settings, SETTING_WIRE, call_value(call, "wire"));
    return settings;
}

int call_misused(const struct call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vcomplain(format, arguments);
    va_end(arguments);

    const struct verb *verb = call->verb;
    if (!verb) {
        advise("See 'hubring --help'.");
        return EXIT_USAGE;
    }
    advise("Usage: %s", help_usage(verb).text);
    advise("See 'hubring %s --help'.", verb->name);
    return EXIT_USAGE;
}

bool call_number(const struct call *call, const char *what, const char *text, unsigned long least,
                 unsigned long most, unsigned long *number)
{
    if (!text)
        return true;
    char *end;
    errno = 0;
    unsigned long value = strtoul(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)text[0]) || *end || errno || value < least || value > most) {
        call_misused(call, "%s must be a number from %lu to %lu, not '%s'", what, least, most,
                     text);
        return false;
    }
    *number = value;
    return true;
}

bool call_on_or_off(const struct call *call, const char *text, bool *on)
{
    *on = strcasecmp(text, "on") == 0;
    if (*on || strcasecmp(text, "off") == 0)
        return true;
    call_misused(call, "say 'on' or 'off', not '%s'", text);
    return false;
}

json_t *call_library_disk(const struct call *call, const char *name)
{
    json_t *disk = server_find_disk(call->server, name);
    struct stat status;
    if (disk || stat(name, &status) != 0 || !S_ISREG(status.st_mode))
        return disk;
    advise("%s is a file here: 'hubring import %s' adds it to the library.", name,
           shell_word(name).text);
    if (verb_find_option(call->verb, "--image"))
        advise("To work on the file itself, give --image %s in place of DISK.",
               shell_word(name).text);
    return NULL;
}

json_t *call_find_disk(const struct call *call, const char *name)
{
    if (call_has(call, "image"))
        return image_file_read(call->server, name);
    return call_has(call, "bin") ? server_find_binned(call->server, name)
                                 : call_library_disk(call, name);
}

const json_t *call_disk(struct call *call)
{
    if (!call->disk)
        call->disk = call_find_disk(call, call->operands[0]);
    return call->disk;
}

const json_t *call_disk_to_edit(struct call *call, const char *name)
{
    if (!call->disk)
        call->disk = call_has(call, "image") ? image_file_edit(&call->image, call->server, name)
                                             : call_library_disk(call, name);
    return call->disk;
}

json_t *call_ask_disk(struct call *call, struct request request)
{
    request.disk = call_disk(call);
    return request.disk ? server_ask(call->server, &request) : NULL;
}

bool call_wants_words(const struct call *call, const json_t *result)
{
    if (result && call->json)
        print_json(result);
    return result && !call->json;
}

int status_of(const json_t *result)
{
    return result ? EXIT_OK : EXIT_FAILED;
}
