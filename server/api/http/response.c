#include "response.h"

#include <inttypes.h>

#include "bounds.h"

#define POLICY                                                                              \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; " \
    "font-src 'self'; connect-src 'self'; manifest-src 'self'; base-uri 'none'; "           \
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

static const char *phrase_of(unsigned code)
{
    static const struct {
        unsigned code;
        const char *phrase;
    } phrases[] = {
        {200, "OK"},
        {201, "Created"},
        {204, "No Content"},
        {304, "Not Modified"},
        {400, "Bad Request"},
        {401, "Unauthorized"},
        {403, "Forbidden"},
        {404, "Not Found"},
        {405, "Method Not Allowed"},
        {408, "Request Timeout"},
        {409, "Conflict"},
        {411, "Length Required"},
        {413, "Content Too Large"},
        {422, "Unprocessable Content"},
        {500, "Internal Server Error"},
        {503, "Service Unavailable"},
        {507, "Insufficient Storage"},
    };
    for (size_t i = 0; i < HR_COUNT(phrases); i++)
        if (phrases[i].code == code)
            return phrases[i].phrase;
    return "";
}

void response_put_head(struct hr_writer *out, const struct reply *reply, enum framing framing,
                       bool keep_alive)
{
    unsigned code = reply->code ? reply->code : HTTP_OK;
    http_put_format(out,
                    "HTTP/1.1 %u %s\r\n"
                    "Cache-Control: %s\r\n"
                    "Vary: Origin\r\n"
                    "Content-Security-Policy: " POLICY "\r\n"
                    "Cross-Origin-Resource-Policy: same-origin\r\n"
                    "Referrer-Policy: same-origin\r\n"
                    "X-Content-Type-Options: nosniff\r\n",
                    code, phrase_of(code), reply->revalidate ? "no-cache" : "no-store");
    if (keep_alive)
        http_put_format(out, "Keep-Alive: timeout=%d\r\n", IDLE_TIME / 1000);
    http_put_format(out, "Connection: %s\r\n", keep_alive ? "keep-alive" : "close");
    if (reply->type)
        http_put_format(out, "Content-Type: %s\r\n", reply->type);
    if (framing == FRAMING_CHUNKS)
        http_put_format(out, "Transfer-Encoding: chunked\r\n");
    else if (framing == FRAMING_LENGTH && code != HTTP_NO_CONTENT && code != HTTP_NOT_MODIFIED)
        http_put_format(out, "Content-Length: %" PRIu64 "\r\n", reply->length);
    hr_put_span(out, hr_written(&reply->headers));
    hr_put_span(out, hr_written(&reply->about));
    http_put_format(out, "\r\n");
}

void response_put_body(struct hr_writer *out, struct hr_span piece, enum framing framing, bool last)
{
    bool chunked = framing == FRAMING_CHUNKS;
    if (chunked && piece.size)
        http_put_format(out, "%zx\r\n", piece.size);
    hr_put_span(out, piece);
    if (chunked && piece.size)
        http_put_format(out, "\r\n");
    if (chunked && last)
        http_put_format(out, "0\r\n\r\n");
}

void response_put_refusal(struct hr_writer *out, unsigned code, enum status status,
                          const struct error *error)
{
    struct reply reply = reply_new();
    reply.code = code;
    reply_error(&reply, status, error);
    reply.length = reply.body.size;
    response_put_head(out, &reply, FRAMING_LENGTH, false);
    hr_put_span(out, hr_written(&reply.body));
    reply_free(&reply);
}
