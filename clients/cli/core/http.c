#include "http.h"

#include <curl/curl.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "print.h"

enum {
    CONNECT_SECONDS = 10,
    LONGEST_VALUE = 512,
    LARGEST_BODY = 256 * 1024 * 1024,
    HTTP_OK = 200,
    HTTP_REDIRECT = 300,
};

struct http {
    const struct settings *settings;
    CURL *curl;
    struct curl_slist *headers;
};

struct exchange {
    CURL *curl;
    const struct request *request;
    struct reply *reply;
    int upload_error;
    char error[CURL_ERROR_SIZE];
};

static void add_header(struct http *http, const char *start, const char *value)
{
    char *line = format_text("%s%s", start, value);
    http->headers = curl_slist_append(http->headers, line);
    free(line);
}

struct http *http_new(const struct settings *settings)
{
    struct http *http = allocate(1, sizeof *http);
    http->settings = settings;
    http->curl = curl_easy_init();

    char *client = curl_easy_escape(http->curl, settings->values[SETTING_CLIENT], 0);
    add_header(http, "Hubring-Client: ", client);
    curl_free(client);
    if (settings->values[SETTING_TOKEN])
        add_header(http, "Authorization: Bearer ", settings->values[SETTING_TOKEN]);
    add_header(http, "Content-Type: ", "application/octet-stream");
    add_header(http, "Expect:", ""); /* which keeps libcurl from sending its own */
    return http;
}

void http_free(struct http *http)
{
    if (!http)
        return;
    curl_easy_cleanup(http->curl);
    curl_slist_free_all(http->headers);
    free(http);
}

PRINTF_LIKE(3) static bool fail(struct reply *reply, const char *status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    reply->status = copy_text(status);
    reply->message = vformat_text(format, arguments);
    va_end(arguments);
    return false;
}

static long status_code(CURL *curl)
{
    long code = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &code);
    return code;
}

static bool is_success(long code)
{
    return code >= HTTP_OK && code < HTTP_REDIRECT;
}

static size_t on_body(char *data, size_t one, size_t size, void *context)
{
    struct exchange *exchange = context;
    const struct request *request = exchange->request;
    struct hr_span bytes = hr_span_of(data, one * size);
    if (request->receive && is_success(status_code(exchange->curl)))
        return request->receive(request->context, bytes) ? bytes.size : 0;
    hr_put_span(&exchange->reply->body, bytes);
    return exchange->reply->body.size <= LARGEST_BODY ? bytes.size : 0;
}

static void keep_decoded(CURL *curl, char **kept, const char *encoded)
{
    char *decoded = curl_easy_unescape(curl, encoded, 0, NULL);
    free(*kept);
    *kept = decoded ? copy_text(decoded) : NULL;
    curl_free(decoded);
}

static size_t on_header(char *data, size_t one, size_t size, void *context)
{
    struct exchange *exchange = context;
    char *line = format_text("%.*s", (int)(one * size), data), *value = line;
    const char *name = strsep(&value, ":");
    if (value && strcasecmp(name, "Hubring-Filename") == 0)
        keep_decoded(exchange->curl, &exchange->reply->filename, trim(value));
    else if (value && strcasecmp(name, "Hubring-Warning") == 0)
        keep_decoded(exchange->curl, &exchange->reply->warning, trim(value));
    else if (value && strcasecmp(name, "Hubring-Revision") == 0)
        exchange->reply->revision = strtoll(value, NULL, 10);
    free(line);
    return one * size;
}

static size_t on_upload(char *data, size_t one, size_t size, void *context)
{
    struct exchange *exchange = context;
    const struct input *upload = exchange->request->upload;
    long long left = upload ? upload->size - ftello(upload->file) : 0;
    if (left <= 0)
        return 0;
    size_t got = fread(data, one, (long long)size < left ? size : (size_t)left, upload->file);
    if (got > 0)
        return got;
    exchange->upload_error = ferror(upload->file) ? errno : ENODATA;
    return CURL_READFUNC_ABORT;
}

static char *url_of(const struct http *http, const struct request *request)
{
    struct phrase disk = phrase_of("/disks/%lld", number_field(request->disk, "id"));
    char *url = format_text("%s/api/v1%s%s", http->settings->values[SETTING_SERVER],
                            request->disk ? disk.text : "", request->path ? request->path : "");
    char separator = '?';
    for (const struct pair *pair = request->query; pair && pair->name; pair++) {
        if (!pair->value)
            continue;
        char *value = curl_easy_escape(http->curl, pair->value, 0), *start = url;
        url = format_text("%s%c%s=%s", start, separator, pair->name, value);
        separator = '&';
        curl_free(value);
        free(start);
    }
    return url;
}

static void set_connection(const struct http *http)
{
    CURL *curl = http->curl;
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, http->headers);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "hubring/" HUBRING_VERSION);
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_PROXY, ""); /* a proxy would see the token */
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
    if (http->settings->values[SETTING_CA])
        curl_easy_setopt(curl, CURLOPT_CAINFO, http->settings->values[SETTING_CA]);
}

static void set_transfer(struct exchange *exchange)
{
    CURL *curl = exchange->curl;
    const struct request *request = exchange->request;
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, exchange->error);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, exchange);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, on_header);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, exchange);
    if (!request->method)
        return;
    curl_off_t size = request->upload ? request->upload->size : 0;
    curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method);
    curl_easy_setopt(curl, CURLOPT_INFILESIZE_LARGE, size);
    curl_easy_setopt(curl, CURLOPT_READFUNCTION, on_upload);
    curl_easy_setopt(curl, CURLOPT_READDATA, exchange);
    /* libcurl repeats a request that a kept connection left unanswered, and two undos are none. */
    curl_easy_setopt(curl, CURLOPT_FRESH_CONNECT, 1L);
}

static json_t *parse(const struct reply *reply)
{
    return json_loadb((const char *)reply->body.data, reply->body.size, 0, NULL);
}

static bool take_refusal(struct reply *reply, long code, const char *server)
{
    json_auto_t *json = parse(reply);
    const json_t *error = field(json, "error");
    if (!has_field(error, "message"))
        return fail(reply, STATUS_BROKEN, "%s gave HTTP status %ld, and no Hubring reply", server,
                    code);
    return fail(reply, text_field(error, "status"), "%s", text_field(error, "message"));
}

static bool judge(const struct exchange *exchange, CURLcode result, const char *server)
{
    struct reply *reply = exchange->reply;
    const char *cause = *exchange->error ? exchange->error : curl_easy_strerror(result);
    long code = status_code(exchange->curl), error = 0;
    if (exchange->upload_error)
        return fail(reply, "UNREADABLE", "cannot read the file: %s",
                    strerror(exchange->upload_error));
    if (code >= HTTP_OK && !is_success(code))
        return take_refusal(reply, code, server);

    switch (result) {
    case CURLE_OK:
        return true;
    case CURLE_COULDNT_CONNECT:
        curl_easy_getinfo(exchange->curl, CURLINFO_OS_ERRNO, &error);
        cause = error ? strerror((int)error) : cause;
        /* fall through */
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_OPERATION_TIMEDOUT:
        return fail(reply, STATUS_OFFLINE, "no server answers at %s: %s", server, cause);
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
        return fail(reply, STATUS_UNTRUSTED, "cannot trust %s: %s", server, cause);
    default:
        return fail(reply, STATUS_BROKEN, "the exchange with %s failed: %s", server, cause);
    }
}

bool http_exchange(struct http *http, const struct request *request, struct reply *reply)
{
    *reply = (struct reply){.body = growing_writer()};
    for (const struct pair *pair = request->query; pair && pair->name; pair++)
        if (pair->value && strlen(pair->value) > LONGEST_VALUE)
            return fail(reply, "TOO_LARGE", "'%.20s...' is too long", pair->value);

    struct exchange exchange = {.curl = http->curl, .request = request, .reply = reply};
    char *url = url_of(http, request);
    curl_easy_setopt(http->curl, CURLOPT_URL, url);
    free(url);
    set_connection(http);
    set_transfer(&exchange);
    CURLcode result = curl_easy_perform(http->curl);
    bool good = judge(&exchange, result, http->settings->values[SETTING_SERVER]);
    curl_easy_reset(http->curl);
    return good;
}

bool reply_is(const struct reply *reply, const char *status)
{
    return reply->status && strcmp(reply->status, status) == 0;
}

json_t *reply_json(struct reply *reply)
{
    json_t *json = reply->status ? NULL : parse(reply);
    if (json_is_object(json))
        return json;
    if (!reply->status)
        fail(reply, STATUS_BROKEN, "what answered is no Hubring server: its reply is not JSON");
    json_decref(json);
    return NULL;
}

void reply_free(struct reply *reply)
{
    free(reply->status);
    free(reply->message);
    free(reply->body.data);
    free(reply->filename);
    free(reply->warning);
    *reply = (struct reply){0};
}
