#include "json.h"

#include <string.h>

#include "print.h"

enum {
    PRINTED = JSON_INDENT(2) | JSON_ENSURE_ASCII
};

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
    json_dumpf(json, stdout, PRINTED);
    putchar('\n');
    return EXIT_OK;
}

json_t *json_compact(const json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT);
    json_t *string = json_string_nocheck(text);
    free(text);
    return string;
}

json_t *json_expand(json_t *value)
{
    return json_is_string(value) ? json_loads(json_string_value(value), 0, NULL)
                                 : json_incref(value);
}

void print_json_with_list(const json_t *object, const char *key, const json_t *list)
{
    char *text = json_dumps(object, PRINTED);
    printf("%.*s,\n  \"%s\": [", (int)(strlen(text) - strlen("\n}")), text, key);
    free(text);
    json_t *item;
    foreach (item, list) {
        json_auto_t *value = json_expand(item);
        char *rest = text = json_dumps(value, PRINTED);
        fputs(item_at ? "," : "", stdout);
        while (rest)
            printf("\n    %s", strsep(&rest, "\n"));
        free(text);
    }
    puts(json_array_size(list) ? "\n  ]\n}" : "]\n}");
}
