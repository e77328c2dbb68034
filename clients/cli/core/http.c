#include "http.h"

#include <curl/curl.h>
#include <string.h>

enum {
    LONGEST_VALUE = 512,
    TICK_MS = 100,       /* between looks at the time-out, which may change */
    RETRY_WAIT_MS = 100, /* the time-out until a server that hung has answered again */
    GIVE_UP_MS = 120000, /* on an exchange in the background */
};

struct http {
    const struct settings *settings;
    CURLM *multi;
    int (*timeout_ms)(void);           /* or NULL */
    struct exchange *overdue, *stream; /* each may be NULL */
    bool hung;                         /* no answer has come since a time-out */
    bool stream_changed;
};

struct http *http_new(const struct settings *settings)
{
    struct http *http = allocate(1, sizeof *http);
    curl_global_init(CURL_GLOBAL_DEFAULT);
    *http = (struct http){settings, .multi = curl_multi_init()};
    return http;
}

static void drop(struct http *http, struct exchange **exchange)
{
    if (!*exchange)
        return;
    curl_multi_remove_handle(http->multi, (*exchange)->curl);
    exchange_free(*exchange);
    *exchange = NULL;
}

void http_free(struct http *http)
{
    if (!http)
        return;
    drop(http, &http->overdue);
    drop(http, &http->stream);
    curl_multi_cleanup(http->multi);
    free(http);
}

void http_set_timeout(struct http *http, int (*timeout_ms)(void))
{
    http->timeout_ms = timeout_ms;
}

/* Does all that can be done without waiting. */
static void advance(struct http *http)
{
    int count;
    curl_multi_perform(http->multi, &count);
    for (const CURLMsg *message; (message = curl_multi_info_read(http->multi, &count));) {
        char *owner;
        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &owner);
        struct exchange *exchange = (void *)owner;
        exchange->done = true;
        exchange->result = (int)message->data.result;
        http->hung = message->data.result == CURLE_OPERATION_TIMEDOUT;
    }
    if (http->overdue && (http->overdue->done || now() > http->overdue->heard + GIVE_UP_MS))
        drop(http, &http->overdue);
    if (http->stream && http->stream->done) {
        drop(http, &http->stream);
        http->stream_changed = true;
    }
}

static bool report_silence(const struct http *http, struct reply *reply)
{
    return reply_fail(reply, STATUS_OFFLINE, "the server at %s has stopped answering",
                      http->settings->values[SETTING_SERVER]);
}

/* A line end after the text, as from a script that was saved with CRLF, is left out of the URL. */
static bool check_value(const char *value, struct reply *reply)
{
    const char *rest = value + strcspn(value, "\r\n");
    if (rest[strspn(rest, " \t\r\n")])
        return reply_fail(reply, "BAD_REQUEST", "'%.40s' must be one line, but has a line break",
                          value);
    return strlen(value) <= LONGEST_VALUE ||
           reply_fail(reply, "TOO_LARGE", "'%.20s...' is too long", value);
}

/* NULL after a failure. */
static struct exchange *start(struct http *http, const struct request *request, struct reply *reply)
{
    *reply = (struct reply){0};
    for (const struct pair *pair = request->query; pair && pair->name; pair++)
        if (pair->value && !check_value(pair->value, reply))
            return NULL;
    if (http->overdue)
        advance(http);
    if (http->overdue) {
        report_silence(http, reply);
        return NULL;
    }
    struct exchange *exchange = exchange_new(http->settings, request);
    curl_multi_add_handle(http->multi, exchange->curl);
    return exchange;
}

/* False if the time ran out before the exchange was done, or `enough` was set. */
static bool await(struct http *http, struct exchange *exchange, const bool *enough)
{
    for (advance(http); !exchange->done && !*enough; advance(http)) {
        if (http->timeout_ms &&
            now() > exchange->heard + (http->hung ? RETRY_WAIT_MS : http->timeout_ms())) {
            http->overdue = exchange;
            http->hung = true;
            return false;
        }
        curl_multi_poll(http->multi, NULL, 0, TICK_MS, NULL);
    }
    return true;
}

static bool finish(struct http *http, struct exchange *exchange, struct reply *reply)
{
    bool good = exchange_take_reply(exchange, reply);
    drop(http, &exchange);
    return good;
}

bool http_exchange(struct http *http, const struct request *request, struct reply *reply)
{
    struct exchange *exchange = start(http, request, reply);
    if (!exchange)
        return false;
    return await(http, exchange, &exchange->done) ? finish(http, exchange, reply)
                                                  : report_silence(http, reply);
}

/* A stream that has begun too late is ended, since it would stay overdue for ever. */
static bool on_stream(void *context, struct hr_span bytes)
{
    struct http *http = context;
    (void)bytes;
    http->stream_changed = true;
    return http->stream || !http->overdue;
}

bool http_open_stream(struct http *http, struct request request, struct reply *reply)
{
    http_close_stream(http);
    request.receive = on_stream;
    request.context = http;
    struct exchange *exchange = start(http, &request, reply);
    if (!exchange)
        return false;
    http->stream_changed = false;
    if (!await(http, exchange, &http->stream_changed))
        return report_silence(http, reply);
    if (exchange->done)
        return finish(http, exchange, reply);
    http->stream = exchange;
    http->hung = false;
    return true;
}

bool http_has_stream(struct http *http)
{
    return http->stream != NULL;
}

void http_close_stream(struct http *http)
{
    drop(http, &http->stream);
}

bool http_poll(struct http *http, struct pollfd *watches, size_t count, moment until)
{
    struct curl_waitfd *waits = allocate(count, sizeof *waits);
    for (size_t i = 0; i < count; i++)
        waits[i] = (struct curl_waitfd){watches[i].fd, CURL_WAIT_POLLIN, 0};
    if (!http->stream_changed)
        curl_multi_poll(http->multi, waits, (unsigned)count, ms_until(until), NULL);
    free(waits);
    (void)poll(watches, count, 0); /* libcurl does not pass POLLERR on */
    advance(http);
    bool changed = http->stream_changed;
    http->stream_changed = false;
    return changed;
}
