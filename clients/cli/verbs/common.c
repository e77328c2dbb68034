#include "common.h"

#include <string.h>
#include <strings.h>
#include <time.h>

#include "output.h"

const char *file_form(const struct call *call)
{
    static const char *const forms[] = {"raw", "text", "basic"};
    for (size_t i = 0; i < HR_COUNT(forms); i++)
        if (call_has(call, forms[i]))
            return forms[i];
    return NULL;
}

unsigned overwrite_flag(const struct call *call)
{
    return call_has(call, "overwrite") ? OUTPUT_OVERWRITE : 0;
}

bool check_json_has_room(const struct call *call, const char *path)
{
    if (!call->json || !path || !is_standard_stream(path))
        return true;
    call_misused(call, "--json and the file cannot both go to standard output; name a file");
    return false;
}

struct phrase number_phrase(const json_t *object, const char *key)
{
    return has_field(object, key) ? phrase_of("%lld", number_field(object, key))
                                  : (struct phrase){""};
}

struct phrase time_phrase(const json_t *time)
{
    struct phrase phrase = {""};
    struct tm parts = {0};
    if (json_is_string(time) && strptime(json_string_value(time), "%Y-%m-%dT%H:%M:%S", &parts)) {
        time_t seconds = timegm(&parts);
        if (localtime_r(&seconds, &parts))
            strftime(phrase.text, sizeof phrase.text, "%Y-%m-%d %H:%M:%S", &parts);
    }
    return phrase;
}

struct phrase client_phrase(const json_t *record)
{
    const char *client = text_field(record, "client");
    if (!has_field(record, "member") || field_is(record, "member", client))
        return phrase_of("%s", client);
    return phrase_of("%s (%s)", client, text_field(record, "member"));
}

struct phrase disk_phrase(const json_t *disk)
{
    struct phrase files = count_phrase(number_field(disk, "files"), "file");
    return phrase_of("%s, %s, %s", text_field(disk, "system"), text_field(disk, "container"),
                     has_field(disk, "files") ? files.text : "no catalogue");
}

void add_remark(struct phrase *list, bool wanted, const char *remark)
{
    if (wanted)
        *list = phrase_of("%s%s%s", list->text, *list->text ? ", " : "", remark);
}

struct phrase list_phrase(const json_t *names, size_t most)
{
    struct phrase list = {""};
    const json_t *name;
    foreach (name, names)
        add_remark(&list, name_at < most && json_is_string(name), json_string_value(name));
    size_t count = json_array_size(names);
    add_remark(&list, count > most, phrase_of("and %zu more", count - most).text);
    return list;
}

void warn_of_users(const json_t *record)
{
    const json_t *user;
    foreach (user, field(record, "users"))
        if (has_field(user, "warning"))
            advise("%s", text_field(user, "warning"));
}

void warn_of_writer(const json_t *disk)
{
    const json_t *user;
    foreach (user, field(disk, "users")) {
        if (!field_is(user, "mode", "write"))
            continue;
        const char *client = text_field(user, "client");
        struct phrase as = phrase_of(", as %s", client);
        bool named = has_field(user, "member");
        advise("%s had %s open for writing%s. Their next save will fork to a new disk%s.",
               named ? text_field(user, "member") : client, text_field(disk, "name"),
               named ? as.text : "", field_is(user, "on_change", "fork") ? "" : ", or be refused");
    }
}

const char *disk_name(const struct call *call)
{
    return text_field(call->disk, "name");
}

struct phrase container_named_by(const struct call *call, const char *path)
{
    const char *dot = strrchr(base_name(path), '.');
    json_auto_t *known = dot ? ASK(call->server, .path = "/systems") : NULL;
    const json_t *container;
    foreach (container, field(known, "containers"))
        if (dot && strcasecmp(dot + 1, text_field(container, "name")) == 0)
            return phrase_of("%s", text_field(container, "name"));
    return (struct phrase){""};
}
