#include "head.h"

#include <ctype.h>
#include <libwebsockets.h>
#include <string.h>

#include "bounds.h"
#include "routes/parameters.h"
#include "text.h"

#define FORM_TYPE "multipart/form-data"

/* False if it is too long. */
static bool copy_header(struct lws *wsi, enum lws_token_indexes token, char *value, int size)
{
    bool fits = lws_hdr_copy(wsi, value, size, token) >= 0;
    size_t length = fits ? strlen(value) : 0;
    while (length && isblank((unsigned char)value[length - 1]))
        length--;
    value[length] = '\0';
    return fits;
}

/* The same for one that libwebsockets does not know. `name` is in lower case, with its colon. */
static bool copy_other_header(struct lws *wsi, const char *name, char value[HEADER_SIZE])
{
    int size = (int)strlen(name);
    *value = '\0';
    return lws_hdr_custom_length(wsi, name, size) <= 0 ||
           lws_hdr_custom_copy(wsi, value, HEADER_SIZE, name, size) >= 0;
}

static enum status read_request_line(struct lws *wsi, struct head *head, struct error *error)
{
    static const struct {
        enum lws_token_indexes token;
        const char *name;
    } methods[] = {
        {WSI_TOKEN_GET_URI, "GET"},         {WSI_TOKEN_HEAD_URI, "HEAD"},
        {WSI_TOKEN_POST_URI, "POST"},       {WSI_TOKEN_PUT_URI, "PUT"},
        {WSI_TOKEN_PATCH_URI, "PATCH"},     {WSI_TOKEN_DELETE_URI, "DELETE"},
        {WSI_TOKEN_OPTIONS_URI, "OPTIONS"},
    };
    for (size_t i = 0; i < HR_COUNT(methods); i++) {
        if (!lws_hdr_total_length(wsi, methods[i].token))
            continue;
        head->method = methods[i].name;
        if (lws_hdr_copy(wsi, head->path, sizeof head->path, methods[i].token) < 0)
            return FAIL(error, STATUS_NOT_FOUND, "the path is longer than any that exists");
    }
    /* libwebsockets takes %0A for the end of the line, and so never sees the version. */
    char version[HEADER_SIZE];
    copy_header(wsi, WSI_TOKEN_HTTP, version, sizeof version);
    head->modern = strcmp(version, "HTTP/1.1") == 0;
    if (!head->modern && strcmp(version, "HTTP/1.0") != 0)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "the address holds a line break or a bare space, or this is not HTTP/1.1");
    return STATUS_OK;
}

static enum status read_framing(struct lws *wsi, struct head *head, struct error *error)
{
    char text[HEADER_SIZE];
    copy_header(wsi, WSI_TOKEN_HTTP_EXPECT, text, sizeof text);
    head->expects_continue = strcasecmp(text, "100-continue") == 0;
    copy_header(wsi, WSI_TOKEN_HTTP_CONTENT_TYPE, text, sizeof text);
    head->is_form = strncasecmp(text, FORM_TYPE, strlen(FORM_TYPE)) == 0;
    head->chunked = lws_hdr_total_length(wsi, WSI_TOKEN_HTTP_TRANSFER_ENCODING) > 0;
    head->has_length = lws_hdr_total_length(wsi, WSI_TOKEN_HTTP_CONTENT_LENGTH) > 0;
    copy_header(wsi, WSI_TOKEN_HTTP_CONTENT_LENGTH, text, sizeof text);
    if (head->has_length && !parameter_parse_number(text, &head->length))
        return FAIL(error, STATUS_BAD_REQUEST, "Content-Length must be one number");
    return STATUS_OK;
}

static bool allows_keep_alive(struct lws *wsi, const struct head *head)
{
    char connection[HEADER_SIZE];
    copy_header(wsi, WSI_TOKEN_CONNECTION, connection, sizeof connection);
    /* After these, with no length, libwebsockets waits for a body of 100 MiB. */
    bool may_have_body = lws_hdr_total_length(wsi, WSI_TOKEN_POST_URI) ||
                         lws_hdr_total_length(wsi, WSI_TOKEN_PUT_URI) ||
                         lws_hdr_total_length(wsi, WSI_TOKEN_PATCH_URI);
    return head->modern && !strcasestr(connection, "close") && !head->chunked &&
           (head->has_length || !may_have_body);
}

static enum status read_client(struct lws *wsi, struct head *head, struct error *error)
{
    char encoded[HEADER_SIZE];
    bool fits = copy_other_header(wsi, "hubring-client:", encoded);
    struct hr_writer name = hr_writer_at(head->client, HR_MAX_STR, 0);
    for (const char *at = encoded; fits && *at; at++) {
        bool escape =
            *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        hr_put_u8(&name,
                  escape ? (uint8_t)strtoul((char[]){at[1], at[2], 0}, NULL, 16) : (uint8_t)*at);
        at += escape ? 2 : 0;
    }
    if (fits && !name.failed && text_is_clean(hr_written(&name)))
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST,
                "Hubring-Client must be percent-encoded UTF-8 text of at most %d bytes",
                HR_MAX_STR);
}

enum status head_read(struct lws *wsi, struct head *head, struct error *error)
{
    *head = (struct head){.method = "?"};
    bool fit = copy_header(wsi, WSI_TOKEN_HOST, head->host, HEADER_SIZE);
    fit &= copy_header(wsi, WSI_TOKEN_ORIGIN, head->origin, HEADER_SIZE);
    fit &= copy_header(wsi, WSI_TOKEN_HTTP_AUTHORIZATION, head->authorization, HEADER_SIZE);
    copy_header(wsi, WSI_TOKEN_HTTP_IF_NONE_MATCH, head->if_none_match, HEADER_SIZE);
    copy_header(wsi, WSI_TOKEN_PROTOCOL, head->subprotocols, HEADER_SIZE);
    copy_other_header(wsi, "sec-fetch-site:", head->fetch_site);
    copy_other_header(wsi, "sec-fetch-dest:", head->fetch_destination);

    enum status status = read_framing(wsi, head, error);
    if (status == STATUS_OK)
        status = read_request_line(wsi, head, error);
    if (status == STATUS_OK && !fit)
        status = FAIL(error, STATUS_BAD_REQUEST, "Host, Origin or Authorization is too long");
    if (status == STATUS_OK && head->modern && !*head->host)
        status = FAIL(error, STATUS_BAD_REQUEST, "the Host header is missing");
    head->keep_alive = status == STATUS_OK && allows_keep_alive(wsi, head);
    return status == STATUS_OK ? read_client(wsi, head, error) : status;
}

enum status head_read_query(struct lws *wsi, struct call *call)
{
    char part[MAX_HEAD_SIZE];
    enum status status = STATUS_OK;
    for (int i = 0; status == STATUS_OK; i++) {
        int length = lws_hdr_copy_fragment(wsi, part, sizeof part, WSI_TOKEN_HTTP_URI_ARGS, i);
        if (length < 0 || !lws_hdr_total_length(wsi, WSI_TOKEN_HTTP_URI_ARGS))
            break;
        if (*part && strcmp(part, "/") != 0) /* libwebsockets makes an empty last part "/" */
            status = parameters_add_query(call, part);
    }
    return status;
}

/* Only then does it keep its table of headers, and only with a table does it clear `value`. */
bool head_is_pipelined(struct lws *wsi)
{
    char value[] = "no table";
    lws_hdr_custom_copy(wsi, value, sizeof value, ":", 1);
    return !*value;
}
