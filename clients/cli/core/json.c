#include "json.h"

#include <string.h>

#include "print.h"

json_t *field(const json_t *object, const char *key)
{
    return json_object_get(object, key);
}

bool has_field(const json_t *object, const char *key)
{
    const json_t *value = field(object, key);
    return value && !json_is_null(value);
}

const char *text_field(const json_t *object, const char *key)
{
    const char *text = json_string_value(field(object, key));
    return text ? text : "";
}

long long number_field(const json_t *object, const char *key)
{
    return json_integer_value(field(object, key));
}

bool flag_field(const json_t *object, const char *key)
{
    const json_t *value = field(object, key);
    return json_is_true(value);
}

bool field_is(const json_t *object, const char *key, const char *text)
{
    return strcmp(text_field(object, key), text) == 0;
}

long long count_field(const json_t *object, const char *key)
{
    return (long long)json_array_size(field(object, key));
}

json_t *json_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char *printable = copy_text(text);
    make_printable(printable);
    string = json_string(printable);
    free(printable);
    return string;
}

int print_json(const json_t *json)
{
    json_dumpf(json, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII);
    putchar('\n');
    return EXIT_OK;
}
