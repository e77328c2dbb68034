#include "guard.h"

#include <string.h>

#include "endpoint.h"
#include "routes/arguments.h"
#include "text.h"

#define BEARER "Bearer "

/* A hostile site can point a name of its own at 127.0.0.1, but never one of these. */
static bool is_loopback_host(const char *host)
{
    bool bracketed = *host == '[';
    size_t length = strcspn(host + bracketed, bracketed ? "]" : ":");
    char name[HEADER_SIZE];
    text_copy(name, sizeof name, hr_span_of(host + bracketed, length));

    union endpoint endpoint;
    if (endpoint_parse(&endpoint, name, 0))
        return endpoint_is_loopback(&endpoint);
    return strcasecmp(name, "localhost") == 0 || strcasecmp(name, "localhost.") == 0;
}

static bool is_origin_of(const char *origin, const char *scheme, const char *host)
{
    size_t length = strlen(scheme);
    return *host && strncmp(origin, scheme, length) == 0 && strcasecmp(origin + length, host) == 0;
}

/* A server without TLS is also reached by https, through a proxy that passes Host on. */
static bool is_own_origin(const struct api_options *options, const struct head *head)
{
    return is_origin_of(head->origin, "https://", head->host) ||
           (!options->tls_cert && is_origin_of(head->origin, "http://", head->host));
}

static bool is_allowed_origin(const struct api_options *options, const char *origin)
{
    for (size_t i = 0; i < options->origin_count; i++)
        if (strcasecmp(options->origins[i], origin) == 0)
            return true;
    return false;
}

enum status guard_origin(struct call *call, const struct head *head)
{
    if (!call->options->require_token && !is_loopback_host(head->host))
        return FAIL(&call->error, STATUS_DENIED,
                    "without tokens the server answers only to localhost, not to Host \"%.200s\"",
                    head->host);
    if (!*head->origin || is_own_origin(call->options, head)) {
        call->caller.role = ROLE_ADMIN;
        return STATUS_OK;
    }
    if (!is_allowed_origin(call->options, head->origin))
        return FAIL(&call->error, STATUS_DENIED,
                    "pages from the origin %.200s may not use this server: see --allow-origin",
                    head->origin);
    call->caller.role = ROLE_WRITE;
    call->caller.foreign = true;
    http_put_format(&call->reply.headers,
                    "Access-Control-Allow-Origin: %s\r\n"
                    "Access-Control-Expose-Headers: Content-Disposition, ETag, Hubring-Filename, "
                    "Hubring-Revision, Hubring-Warning, Retry-After\r\n",
                    head->origin);
    return STATUS_OK;
}

void guard_preflight(struct call *call)
{
    call->reply.code = HTTP_NO_CONTENT;
    if (call->caller.foreign)
        http_put_format(
            &call->reply.headers,
            "Access-Control-Allow-Methods: GET, POST, PUT, PATCH, DELETE\r\n"
            "Access-Control-Allow-Headers: Authorization, Content-Type, Hubring-Client, "
            "If-None-Match\r\n"
            "Access-Control-Allow-Private-Network: true\r\n"
            "Access-Control-Max-Age: 600\r\n");
}

enum status guard_embedding(struct call *call, const struct head *head)
{
    bool foreign =
        strcmp(head->fetch_site, "cross-site") == 0 || strcmp(head->fetch_site, "same-site") == 0;
    bool followed_link = strcmp(head->fetch_destination, "document") == 0;
    if (!foreign || *head->origin || followed_link)
        return STATUS_OK;
    return FAIL(&call->error, STATUS_DENIED,
                "another site's page may not embed this: it must use CORS and --allow-origin");
}

static enum status find_token(struct call *call, const char *authorization)
{
    if (strncasecmp(authorization, BEARER, strlen(BEARER)) != 0)
        return FAIL(&call->error, STATUS_NO_TOKEN,
                    "this server needs a token, sent as \"Authorization: Bearer TOKEN\"");
    const char *secret = authorization + strlen(BEARER);
    secret += strspn(secret, " ");
    return library_authorize(call->library, hr_span_of_text(secret), &call->caller.token,
                             &call->error);
}

enum status guard_token(struct call *call, const struct head *head)
{
    struct caller *caller = &call->caller;
    enum status status = STATUS_OK;
    if (call->options->require_token) {
        caller->anonymous = !*head->authorization;
        status = find_token(call, head->authorization);
        if (caller->token.role < caller->role)
            caller->role = caller->token.role;
    }
    const char *otherwise = caller->token.id ? caller->token.name : "http";
    TEXT_SET(caller->client, *head->client ? head->client : otherwise);
    return status;
}

enum status guard_route(struct call *call)
{
    const struct caller *caller = &call->caller;
    enum role needed = route_role(call->route);
    if (caller->token.id &&
        library_use_token(call->library, caller->token.id, &call->error) != STATUS_OK)
        return STATUS_NO_TOKEN;
    if (caller->role >= needed ||
        (call->route->needs & OR_OWNER && rights_can_own(call_actor(call))))
        return STATUS_OK;
    if (caller->foreign && needed == ROLE_ADMIN)
        return FAIL(&call->error, STATUS_DENIED,
                    "this needs the admin role, which a page from another origin never has");
    return FAIL(&call->error, STATUS_DENIED, "this needs the %s role, and the token has only %s",
                role_name(needed), role_name(caller->role));
}
