#include "common.h"

#include <limits.h>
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

bool check_if_revision(const struct call *call)
{
    unsigned long number;
    return call_number(call, "--if-revision", call_value(call, "if-revision"), 1, LONG_MAX,
                       &number);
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

struct phrase time_phrase(const json_t *object, const char *key)
{
    struct phrase phrase = {""};
    struct tm parts = {0};
    if (strptime(text_field(object, key), "%Y-%m-%dT%H:%M:%S", &parts)) {
        time_t seconds = timegm(&parts);
        if (localtime_r(&seconds, &parts))
            strftime(phrase.text, sizeof phrase.text, "%Y-%m-%d %H:%M:%S", &parts);
    }
    return phrase;
}

struct phrase disk_phrase(const json_t *disk)
{
    long long files = number_field(disk, "files");
    struct phrase phrase =
        phrase_of("%s, %s", text_field(disk, "system"), text_field(disk, "container"));
    add_remark(&phrase, has_field(disk, "files"),
               phrase_of("%lld file%s", files, plural(files)).text);
    add_remark(&phrase, !has_field(disk, "files"), "no catalogue");
    return phrase;
}

void add_remark(struct phrase *list, bool wanted, const char *remark)
{
    if (wanted)
        *list = phrase_of("%s%s%s", list->text, *list->text ? ", " : "", remark);
}

const char *disk_name(const struct call *call)
{
    return text_field(call->disk, "name");
}
