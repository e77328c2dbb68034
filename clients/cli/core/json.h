/* Reading replies. A field that is missing, null or of another type is never an error. */
#ifndef HUBRING_JSON_H
#define HUBRING_JSON_H

#include <jansson.h>
#include <stdbool.h>

/* foreach (disk, field(reply, "disks")) ... */
#define foreach(item, array) \
    for (size_t item##_at = 0; ((item) = json_array_get(array, item##_at)); item##_at++)

json_t *field(const json_t *object, const char *key);
/* True unless it is missing or null. */
bool has_field(const json_t *object, const char *key);
/* Empty, 0 and false where there is none. */
const char *text_field(const json_t *object, const char *key);
long long number_field(const json_t *object, const char *key);
bool flag_field(const json_t *object, const char *key);
bool field_is(const json_t *object, const char *key, const char *text);
/* Of an array. */
long long count_field(const json_t *object, const char *key);

/* A new JSON string of any bytes, such as a path: what is not UTF-8 becomes `?`. */
json_t *json_text(const char *text);
/* Prints it on standard output, in ASCII. Gives EXIT_OK. */
int print_json(const json_t *json);

/* A new string that holds the value's JSON, in a tenth of the memory. */
json_t *json_compact(const json_t *value);
/* A new reference to the value that such a string holds, or else to the value itself. */
json_t *json_expand(json_t *value);
/* As print_json, with one more field: a list of values, which may be compact. */
void print_json_with_list(const json_t *object, const char *key, const json_t *list);

#endif
