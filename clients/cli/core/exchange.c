#include "exchange.h"

#include <curl/curl.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>

#include "print.h"

enum {
    CONNECT_SECONDS = 10,
    LARGEST_BODY = 256 * 1024 * 1024,
    HTTP_OK = 200,
    HTTP_REDIRECT = 300,
};

_Static_assert(sizeof((struct exchange){0}).error >= CURL_ERROR_SIZE, "libcurl fills it");

bool reply_fail(struct reply *reply, const char *status, const char *format, ...)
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
    const struct request *request = &exchange->request;
    struct hr_span bytes = hr_span_of(data, one * size);
    if (request->receive && is_success(status_code(exchange->curl)))
        return request->receive(request->context, bytes) ? bytes.size : 0;
    hr_put_span(&exchange->reply.body, bytes);
    return exchange->reply.body.size <= LARGEST_BODY ? bytes.size : 0;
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
        keep_decoded(exchange->curl, &exchange->reply.filename, trim(value));
    else if (value && strcasecmp(name, "Hubring-Warning") == 0)
        keep_decoded(exchange->curl, &exchange->reply.warning, trim(value));
    else if (value && strcasecmp(name, "Hubring-Backup") == 0)
        keep_decoded(exchange->curl, &exchange->reply.backup, trim(value));
    else if (value && strcasecmp(name, "Hubring-Revision") == 0)
        exchange->reply.revision = strtoll(value, NULL, 10);
    else if (value && strcasecmp(name, "Content-Length") == 0)
        exchange->reply.length = strtoll(value, NULL, 10);
    free(line);
    return one * size;
}

static size_t on_upload(char *data, size_t one, size_t size, void *context)
{
    struct exchange *exchange = context;
    const struct input *upload = exchange->request.upload;
    long long left = upload ? upload->size - ftello(upload->file) : 0;
    if (left <= 0)
        return 0;
    size_t got = fread(data, one, (long long)size < left ? size : (size_t)left, upload->file);
    if (got > 0)
        return got;
    exchange->upload_error = ferror(upload->file) ? errno : ENODATA;
    return CURL_READFUNC_ABORT;
}

static int on_progress(void *context, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    struct exchange *exchange = context;
    (void)to_get, (void)to_send;
    if (got + sent != exchange->bytes)
        exchange->heard = now();
    exchange->bytes = got + sent;
    return 0;
}

static void set_url(const struct exchange *exchange)
{
    const struct request *request = &exchange->request;
    struct phrase disk = phrase_of("/disks/%lld", number_field(request->disk, "id"));
    char *url = format_text("%s/api/v1%s%s", exchange->server, request->disk ? disk.text : "",
                            request->path ? request->path : "");
    char separator = '?';
    for (const struct pair *pair = request->query; pair && pair->name; pair++) {
        if (!pair->value)
            continue;
        char *line = format_text("%.*s", (int)strcspn(pair->value, "\r\n"), pair->value);
        char *value = curl_easy_escape(exchange->curl, line, 0), *start = url;
        url = format_text("%s%c%s=%s", start, separator, pair->name, value);
        separator = '&';
        curl_free(value);
        free(line);
        free(start);
    }
    curl_easy_setopt(exchange->curl, CURLOPT_URL, url);
    free(url);
}

static void add_header(struct exchange *exchange, const char *start, const char *value)
{
    char *line = format_text("%s%s", start, value);
    exchange->headers = curl_slist_append(exchange->headers, line);
    free(line);
}

static void set_headers(struct exchange *exchange, const struct settings *settings)
{
    const char *name = exchange->request.client;
    char *client =
        curl_easy_escape(exchange->curl, name ? name : settings->values[SETTING_CLIENT], 0);
    add_header(exchange, "Hubring-Client: ", client);
    curl_free(client);
    if (settings->values[SETTING_TOKEN])
        add_header(exchange, "Authorization: Bearer ", settings->values[SETTING_TOKEN]);
    if (!exchange->request.form)
        add_header(exchange, "Content-Type: ", "application/octet-stream");
    add_header(exchange, "Expect:", ""); /* which keeps libcurl from sending its own */
    curl_easy_setopt(exchange->curl, CURLOPT_HTTPHEADER, exchange->headers);
}

/* An emulator that inherited a session's connection would hold its disks after hubring died. */
static int on_socket(void *unused, curl_socket_t socket, curlsocktype purpose)
{
    (void)unused;
    (void)purpose;
    return fcntl(socket, F_SETFD, FD_CLOEXEC) == 0 ? CURL_SOCKOPT_OK : CURL_SOCKOPT_ERROR;
}

static void set_connection(CURL *curl, const struct settings *settings)
{
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "hubring/" HUBRING_VERSION);
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_PROXY, ""); /* a proxy would see the token */
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
    curl_easy_setopt(curl, CURLOPT_SOCKOPTFUNCTION, on_socket);
    if (settings->values[SETTING_CA])
        curl_easy_setopt(curl, CURLOPT_CAINFO, settings->values[SETTING_CA]);
}

static void set_callbacks(struct exchange *exchange)
{
    CURL *curl = exchange->curl;
    curl_easy_setopt(curl, CURLOPT_PRIVATE, exchange);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, exchange->error);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, exchange);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, on_header);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, exchange);
    curl_easy_setopt(curl, CURLOPT_READFUNCTION, on_upload);
    curl_easy_setopt(curl, CURLOPT_READDATA, exchange);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, exchange);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
}

static void set_form(struct exchange *exchange)
{
    exchange->form = curl_mime_init(exchange->curl);
    for (const struct form_file *file = exchange->request.form; file->path; file++) {
        curl_mimepart *part = curl_mime_addpart(exchange->form);
        curl_mime_name(part, "file");
        curl_mime_filename(part, printable_name(file->path).text);
        curl_mime_data(part, (const char *)file->content.data, file->content.size);
    }
    curl_easy_setopt(exchange->curl, CURLOPT_MIMEPOST, exchange->form);
}

static void set_method(struct exchange *exchange, const struct request *request)
{
    CURL *curl = exchange->curl;
    if (strcmp(request->method, "HEAD") == 0) {
        curl_easy_setopt(curl, CURLOPT_NOBODY, 1L);
        return;
    }
    if (request->upload) {
        curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L);
        curl_easy_setopt(curl, CURLOPT_INFILESIZE_LARGE, (curl_off_t)request->upload->size);
    } else if (request->form) {
        set_form(exchange);
    } else {
        const char *body = request->body.size ? (const char *)request->body.data : "";
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.size);
        curl_easy_setopt(curl, CURLOPT_COPYPOSTFIELDS, body);
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method);
    /* libcurl repeats a request that a kept connection left unanswered, and two undos are none. */
    curl_easy_setopt(curl, CURLOPT_FRESH_CONNECT, (long)!request->repeatable);
}

struct exchange *exchange_new(const struct settings *settings, const struct request *request)
{
    struct exchange *exchange = allocate(1, sizeof *exchange);
    *exchange = (struct exchange){.curl = curl_easy_init(),
                                  .heard = now(),
                                  .server = settings->values[SETTING_SERVER],
                                  .request = *request,
                                  .reply.body = growing_writer()};
    set_url(exchange);
    set_headers(exchange, settings);
    set_connection(exchange->curl, settings);
    set_callbacks(exchange);
    if (request->method)
        set_method(exchange, request);
    return exchange;
}

void exchange_free(struct exchange *exchange)
{
    curl_easy_cleanup(exchange->curl);
    curl_slist_free_all(exchange->headers);
    curl_mime_free(exchange->form);
    reply_free(&exchange->reply);
    free(exchange);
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
        return reply_fail(reply, STATUS_BROKEN, "%s gave HTTP status %ld, and no Hubring reply",
                          server, code);
    return reply_fail(reply, text_field(error, "status"), "%s", text_field(error, "message"));
}

/* libcurl has one code for every fault of a certificate, and tells them apart only in words. */
static const char *remedy_for_certificate(const char *cause)
{
    if (strcasestr(cause, "expired") || strcasestr(cause, "not yet valid"))
        return "check this computer's clock, or have the certificate renewed and the server "
               "restarted";
    if (strcasestr(cause, "subject name"))
        return "use a name that the certificate has, or have one made for this name";
    return "ask the server's admin for its certificate or CA, and name that file with --ca or "
           "HUBRING_CA";
}

bool exchange_take_reply(struct exchange *exchange, struct reply *reply)
{
    *reply = exchange->reply;
    exchange->reply = (struct reply){0};
    CURLcode result = (CURLcode)exchange->result;
    const char *server = exchange->server;
    const char *cause = *exchange->error ? exchange->error : curl_easy_strerror(result);
    long code = reply->code = status_code(exchange->curl), error = 0;
    if (exchange->upload_error)
        return reply_fail(reply, "UNREADABLE", "cannot read the file: %s",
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
        return reply_fail(reply, STATUS_OFFLINE, "no server answers at %s: %s", server, cause);
    case CURLE_PEER_FAILED_VERIFICATION:
        return reply_fail(reply, STATUS_UNTRUSTED, "cannot trust %s: %s; %s", server, cause,
                          remedy_for_certificate(cause));
    case CURLE_SSL_CACERT_BADFILE:
        return reply_fail(reply, STATUS_UNTRUSTED,
                          "cannot trust %s: %s; --ca or HUBRING_CA must name a PEM certificate "
                          "that this user can read",
                          server, cause);
    default:
        return reply_fail(reply, STATUS_BROKEN, "the exchange with %s failed: %s", server, cause);
    }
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
        reply_fail(reply, STATUS_BROKEN,
                   "what answered is no Hubring server: its reply is not JSON");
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
    free(reply->backup);
    *reply = (struct reply){0};
}
