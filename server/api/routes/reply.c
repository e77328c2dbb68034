#include "reply.h"

#include <assert.h>
#include <string.h>
#include <time.h>

#include "alloc.h"
#include "text.h"

enum {
    JSON_STYLE = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(4),
    LONGEST_TEXT = 2048,
    FILENAME_SIZE = 256,
};

#define UNRESERVED "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._"

struct reply reply_new(void)
{
    return (struct reply){.headers = buffer_new(), .about = buffer_new(), .body = buffer_new()};
}

void reply_free(struct reply *reply)
{
    buffer_free(&reply->headers);
    buffer_free(&reply->about);
    buffer_free(&reply->body);
}

void http_put_format(struct hr_writer *out, const char *format, ...)
{
    char text[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    hr_put_span(out, hr_span_of_text(text));
}

static int on_json_text(const char *text, size_t size, void *out)
{
    hr_put_span(out, hr_span_of(text, size));
    return 0;
}

static void put_styled(struct hr_writer *out, json_t *value, size_t style)
{
    assert(value);
    json_dump_callback(value, on_json_text, out, style);
    json_decref(value);
}

void http_put_json(struct hr_writer *out, json_t *value)
{
    put_styled(out, value, JSON_STYLE);
}

static void put_encoded(struct hr_writer *out, const char *text)
{
    for (; *text; text++)
        http_put_format(out, strchr(UNRESERVED, *text) ? "%c" : "%%%02X", (unsigned char)*text);
}

void reply_text_header(struct reply *reply, const char *name, const char *text)
{
    http_put_format(&reply->about, "%s: ", name);
    put_encoded(&reply->about, text);
    http_put_format(&reply->about, "\r\n");
}

/* Neither a path, nor hidden, nor an option to whatever is next run on it. */
static void make_filename(const char *name, char filename[FILENAME_SIZE])
{
    text_copy(filename, FILENAME_SIZE, hr_span_of_text(name));
    for (char *at = filename; *at; at++)
        if (strchr("/\\:", *at) || (at == filename && strchr(".-", *at)))
            *at = '_';
}

void reply_download(struct reply *reply, const char *name)
{
    char filename[FILENAME_SIZE];
    make_filename(name, filename);
    reply->type = "application/octet-stream";
    reply_text_header(reply, "Hubring-Filename", filename);

    struct hr_writer *out = &reply->about;
    http_put_format(out, "Content-Disposition: attachment; filename=\"");
    for (struct hr_reader in = hr_reader_at(hr_span_of_text(filename), 0); hr_left(&in);) {
        uint32_t letter = text_get(&in);
        bool plain = letter < 0x80 && strchr(UNRESERVED " ()+", (int)letter);
        hr_put_u8(out, plain ? (uint8_t)letter : '_');
    }
    http_put_format(out, "\"; filename*=UTF-8''");
    put_encoded(out, filename);
    http_put_format(out, "\r\n");
}

enum status reply_json(struct reply *reply, json_t *value)
{
    reply->type = "application/json";
    http_put_json(&reply->body, value);
    hr_put_u8(&reply->body, '\n');
    return STATUS_OK;
}

void reply_error(struct reply *reply, enum status status, const struct error *error)
{
    buffer_free(&reply->body);
    buffer_free(&reply->about);
    reply->live = reply->revalidate = false;
    reply->length = 0;
    if (reply->code <= HTTP_NOT_MODIFIED)
        reply->code = status_in_http(status);
    if (reply->code == HTTP_UNAUTHORIZED)
        http_put_format(&reply->headers, "WWW-Authenticate: Bearer realm=\"Hubring\"\r\n");
    if (reply->code == HTTP_UNAVAILABLE)
        http_put_format(&reply->headers, "Retry-After: 1\r\n");
    reply_json(reply, json_pack("{s{ss so}}", "error", "status", status_name(status), "message",
                                shape_text(error->message)));
}

void reply_begin_list(struct reply *reply, json_t *fields, const char *name)
{
    reply->type = "application/json";
    reply->items = 0;
    hr_put_u8(&reply->body, '{');
    if (fields) {
        put_styled(&reply->body, fields, JSON_STYLE | JSON_EMBED);
        hr_put_u8(&reply->body, ',');
    }
    http_put_format(&reply->body, "\"%s\":[", name);
}

void reply_item(struct reply *reply, json_t *item)
{
    http_put_format(&reply->body, reply->items++ ? ",\n" : "\n");
    http_put_json(&reply->body, item);
}

enum status reply_end_list(struct reply *reply)
{
    http_put_format(&reply->body, "\n]}\n");
    return STATUS_OK;
}

json_t *shape_object(const struct field *fields, size_t count)
{
    json_t *object = json_object();
    for (size_t i = 0; i < count; i++)
        json_object_set_new_nocheck(object, fields[i].name, fields[i].value);
    return object;
}

json_t *shape_number(uint64_t number)
{
    return json_integer((json_int_t)number);
}

json_t *shape_text(const char *text)
{
    char clean[LONGEST_TEXT];
    TEXT_SET(clean, text);
    return json_string(clean);
}

json_t *shape_optional_text(const char *text)
{
    return text && *text ? shape_text(text) : json_null();
}

json_t *shape_optional_count(long count)
{
    return count >= 0 ? json_integer(count) : json_null();
}

json_t *shape_optional_id(uint64_t id)
{
    return id ? shape_number(id) : json_null();
}

json_t *shape_time(int64_t milliseconds)
{
    time_t seconds = (time_t)(milliseconds / 1000);
    struct tm utc;
    char text[sizeof "2000-01-01T00:00:00"];
    if (milliseconds <= 0 || !gmtime_r(&seconds, &utc) ||
        !strftime(text, sizeof text, "%FT%T", &utc))
        return json_null();
    return json_sprintf("%s.%03dZ", text, (int)(milliseconds % 1000));
}
