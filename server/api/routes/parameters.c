#include "parameters.h"

#include <inttypes.h>
#include <string.h>

#include "arguments.h"
#include "bounds.h"
#include "identity.h"
#include "text.h"

enum {
    MAX_DIGITS = 18,
    MAX_TEXT_LENGTH = 1000,
    MAX_DAYS = 1000000,
};

enum kind {
    KIND_TEXT,
    KIND_HOST_NAME, /* text from a file system, which may be in any encoding */
    KIND_NOTE,      /* longer than other text; the library sets its limit */
    KIND_FLAG,
    KIND_NUMBER,
    KIND_NUMBERS, /* "1,2,3", or an array; the argument is the former */
};

/* A name means the same in every route. Those that are not here are text. */
static const struct parameter {
    const char *name;
    enum kind kind;
    uint64_t least, most;
} parameters[] = {
    {"adapt", KIND_FLAG, 0, 0},
    {"binned", KIND_FLAG, 0, 0},
    {"brief", KIND_FLAG, 0, 0},
    {"bundle", KIND_FLAG, 0, 0},
    {"content", KIND_FLAG, 0, 0},
    {"count", KIND_FLAG, 0, 0},
    {"cylinder", KIND_NUMBER, 0, UINT8_MAX},
    {"damaged", KIND_FLAG, 0, 0},
    {"days", KIND_NUMBER, PRUNE_MIN_DAYS, MAX_DAYS},
    {"deleted", KIND_FLAG, 0, 0},
    {"disk", KIND_NUMBER, 1, INT64_MAX},
    {"disks", KIND_NUMBERS, 1, INT64_MAX},
    {"dry_run", KIND_FLAG, 0, 0},
    {"filename", KIND_HOST_NAME, 0, 0},
    {"fill", KIND_NUMBER, 0, UINT8_MAX},
    {"folder", KIND_HOST_NAME, 0, 0},
    {"folders", KIND_FLAG, 0, 0},
    {"force", KIND_FLAG, 0, 0},
    {"from_disk", KIND_NUMBER, 1, INT64_MAX},
    {"head", KIND_NUMBER, 0, UINT8_MAX},
    {"hidden", KIND_FLAG, 0, 0},
    {"if_connection", KIND_NUMBER, 1, INT64_MAX},
    {"if_disk", KIND_NUMBER, 0, INT64_MAX},
    {"if_revision", KIND_NUMBER, 1, INT64_MAX},
    {"if_wipe", KIND_NUMBER, 1, INT64_MAX},
    {"keep_sectors", KIND_FLAG, 0, 0},
    {"limit", KIND_NUMBER, 1, MAX_PAGE},
    {"mark", KIND_NUMBER, HR_MARK_DELETED, HR_MARK_DATA},
    {"n", KIND_NUMBER, 0, UINT16_MAX},
    {"note", KIND_NOTE, 0, 0},
    {"offset", KIND_NUMBER, 0, UINT16_MAX},
    {"portable", KIND_FLAG, 0, 0},
    {"position", KIND_NUMBER, 0, UINT8_MAX},
    {"programs", KIND_FLAG, 0, 0},
    {"protected", KIND_FLAG, 0, 0},
    {"r", KIND_NUMBER, 0, UINT8_MAX},
    {"refuse_image", KIND_FLAG, 0, 0},
    {"replace", KIND_FLAG, 0, 0},
    {"reverse", KIND_FLAG, 0, 0},
    {"revision", KIND_NUMBER, 1, INT64_MAX},
    {"salvage", KIND_FLAG, 0, 0},
    {"skip", KIND_FLAG, 0, 0},
    {"subfolders", KIND_FLAG, 0, 0},
    {"unit", KIND_NUMBER, 1, UINT8_MAX},
    {"wipe", KIND_FLAG, 0, 0},
    {"wiped", KIND_FLAG, 0, 0},
    {"writable", KIND_FLAG, 0, 0},
};

static struct parameter parameter_named(const char *name)
{
    for (size_t i = 0; i < HR_COUNT(parameters); i++)
        if (strcmp(parameters[i].name, name) == 0)
            return parameters[i];
    return (struct parameter){.name = name, .kind = KIND_TEXT};
}

/* Takes the first name off a route's list. False at its end. */
static bool next_name(const char **list, char name[NAME_SIZE], bool *required)
{
    size_t length = strcspn(*list, "! ");
    text_copy(name, NAME_SIZE, hr_span_of(*list, length));
    *required = (*list)[length] == '!';
    *list += length + strspn(*list + length, "! ");
    return length > 0;
}

json_t *parameters_of_route(const struct route *route)
{
    json_t *names = json_array();
    char name[NAME_SIZE];
    bool required;
    for (const char *list = route->parameters; next_name(&list, name, &required);)
        json_array_append_new(names, json_string(name));
    return names;
}

static enum status check_known(struct call *call, const char *wanted)
{
    char name[NAME_SIZE], known[NAME_SIZE] = "";
    bool required;
    if (strcmp(wanted, IDENTITY_PARAMETER) == 0)
        return STATUS_OK;
    for (const char *list = call->route->parameters; next_name(&list, name, &required);) {
        if (strcmp(name, wanted) == 0)
            return STATUS_OK;
        text_append(known, sizeof known, ", ", "%s", name);
    }
    return FAIL(&call->error, STATUS_BAD_REQUEST, "there is no parameter \"%.60s\": this takes %s",
                wanted, *known ? known : "none");
}

bool parameter_parse_number(const char *text, uint64_t *number)
{
    size_t digits = strspn(text, "0123456789");
    *number = strtoull(text, NULL, 10);
    return digits && digits <= MAX_DIGITS && !text[digits];
}

static json_t *to_flag(const char *name, const char *text, struct error *error)
{
    if (strcmp(text, "true") == 0 || strcmp(text, "1") == 0)
        return json_true();
    if (strcmp(text, "false") == 0 || strcmp(text, "0") == 0)
        return json_false();
    error_set(error, "%s must be true or false, not \"%.60s\"", name, text);
    return NULL;
}

static json_t *to_number(struct parameter parameter, const char *text, struct error *error)
{
    uint64_t number;
    if (parameter_parse_number(text, &number) && number >= parameter.least &&
        number <= parameter.most)
        return json_integer((json_int_t)number);
    error_set(error, "%s must be a number from %" PRIu64 " to %" PRIu64 ", not \"%.60s\"",
              parameter.name, parameter.least, parameter.most, text);
    return NULL;
}

static json_t *to_numbers(struct parameter parameter, const char *text, struct error *error)
{
    for (const char *at = text;; at++) {
        size_t digits = strspn(at, "0123456789");
        if (!digits || digits > MAX_DIGITS || *at == '0' || (at[digits] && at[digits] != ','))
            break;
        at += digits;
        if (!*at)
            return json_string(text);
    }
    error_set(error, "%s must be numbers from 1, parted by commas, not \"%.60s\"", parameter.name,
              text);
    return NULL;
}

static json_t *to_text(struct parameter parameter, const char *text, struct error *error)
{
    if (parameter.kind != KIND_NOTE && strlen(text) > MAX_TEXT_LENGTH) {
        error_set(error, "%s is longer than %d bytes", parameter.name, MAX_TEXT_LENGTH);
        return NULL;
    }
    json_t *value = parameter.kind == KIND_HOST_NAME ? shape_text(text) : json_string(text);
    if (!value)
        error_set(error, "%s is not UTF-8", parameter.name);
    return value;
}

/* `text` is NULL for a name that stands alone. */
static enum status add(struct call *call, const char *name, const char *text)
{
    enum status status = check_known(call, name);
    if (status != STATUS_OK)
        return status;
    if (argument_given(call, name))
        return FAIL(&call->error, STATUS_BAD_REQUEST, "%s is given twice", name);

    struct parameter parameter = parameter_named(name);
    if (parameter.kind == KIND_HOST_NAME && !call->route->upload)
        parameter.kind = KIND_TEXT; /* with no file beside it, somebody typed it */
    if (!text)
        text = parameter.kind == KIND_FLAG ? "true" : "";
    json_t *value = parameter.kind == KIND_FLAG      ? to_flag(name, text, &call->error)
                    : parameter.kind == KIND_NUMBER  ? to_number(parameter, text, &call->error)
                    : parameter.kind == KIND_NUMBERS ? to_numbers(parameter, text, &call->error)
                                                     : to_text(parameter, text, &call->error);
    if (!value)
        return STATUS_BAD_REQUEST;
    json_object_set_new(call->arguments, name, value);
    return STATUS_OK;
}

enum status parameters_add_query(struct call *call, char *part)
{
    const char *name = strsep(&part, "=");
    return add(call, name, part);
}

static enum status add_field(struct call *call, const char *name, const json_t *value)
{
    enum kind kind = parameter_named(name).kind;
    if (json_is_null(value))
        return check_known(call, name);
    if (json_is_string(value))
        return add(call, name, json_string_value(value));
    if (json_is_boolean(value) && kind == KIND_FLAG)
        return add(call, name, json_is_true(value) ? "true" : "false");
    if (json_is_array(value) && kind == KIND_NUMBERS) {
        char *items = json_dumps(value, JSON_COMPACT | JSON_EMBED);
        enum status status = add(call, name, items);
        free(items);
        return status;
    }
    if (json_is_integer(value)) {
        char digits[sizeof "-9223372036854775808"];
        text_format(digits, sizeof digits, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        return add(call, name, digits);
    }
    enum status status = check_known(call, name);
    if (status != STATUS_OK)
        return status;
    return FAIL(&call->error, STATUS_BAD_REQUEST, "%s must be %s", name,
                kind == KIND_FLAG      ? "true or false"
                : kind == KIND_NUMBER  ? "a whole number"
                : kind == KIND_NUMBERS ? "an array of numbers"
                                       : "a string");
}

static enum status add_body(struct call *call, struct hr_span body)
{
    struct hr_span mark = hr_span_of_text("\xEF\xBB\xBF");
    if (hr_span_equal(hr_span_at(body, 0, mark.size), mark))
        body = hr_span_at(body, mark.size, body.size - mark.size);
    if (body.size && memchr(body.data, '\0', body.size))
        return FAIL(&call->error, STATUS_BAD_REQUEST, "the body must be JSON in UTF-8");

    json_error_t fault;
    json_t *fields = json_loadb((const char *)body.data, body.size, JSON_REJECT_DUPLICATES, &fault);
    if (!fields)
        return FAIL(&call->error, STATUS_BAD_REQUEST, "the body is not JSON: %s, on line %d",
                    fault.text, fault.line);
    enum status status = STATUS_OK;
    if (!json_is_object(fields))
        status = FAIL(&call->error, STATUS_BAD_REQUEST, "the body must be a JSON object");
    for (void *at = json_object_iter(fields); at && status == STATUS_OK;
         at = json_object_iter_next(fields, at))
        status = add_field(call, json_object_iter_key(at), json_object_iter_value(at));
    json_decref(fields);
    return status;
}

enum status parameters_finish(struct call *call)
{
    enum status status = STATUS_OK;
    if (!call->route->upload && call->body.tail.size)
        status = add_body(call, hr_written(&call->body.tail));

    char name[NAME_SIZE];
    bool required;
    const char *list = call->route->parameters;
    while (status == STATUS_OK && next_name(&list, name, &required))
        if (required && !argument_given(call, name))
            status = FAIL(&call->error, STATUS_BAD_REQUEST, "%s is missing", name);
    return status == STATUS_OK ? identity_check(call) : status;
}
