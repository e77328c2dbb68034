/* Decides on a request from its head, so that a refusal never waits for the body or the pool. */
#include <string.h>

#include "alloc.h"
#include "assets.h"
#include "etag.h"
#include "exchange.h"
#include "guard.h"
#include "routes/routes.h"
#include "text.h"

#define WIRE_PATH "/wire"

static uint64_t memory_of_body(uint64_t size)
{
    return size < BODY_MEMORY + PIECE_SIZE ? size : BODY_MEMORY + PIECE_SIZE;
}

struct load load_of(const struct api *api)
{
    struct load load = {0};
    for (lws_dll2_t *link = api->exchanges.head; link; link = link->next) {
        const struct exchange *exchange = CONTAINER_OF(link, struct exchange, link);
        load.live_streams += exchange->phase == PHASE_LIVE;
        load.requests += exchange->phase == PHASE_BODY || exchange->phase == PHASE_ANSWER;
        load.uploads += exchange->upload;
        load.bodies_memory += memory_of_body(exchange->upload);
        load.replies_memory += exchange->output.size;
    }
    return load;
}

static enum status check_body(struct call *call, const struct head *head)
{
    uint64_t upload = call->route->upload;
    if (head->chunked || (upload && !head->has_length)) {
        call->reply.code = HTTP_LENGTH_REQUIRED;
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "send the body with a Content-Length, as curl --data-binary @FILE does");
    }
    if (head->is_form && !route_takes_form(call->route))
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    "send the bare body, not as a form: with curl, --data-binary @FILE");
    if (upload && head->length > upload)
        return FAIL(&call->error, STATUS_TOO_LARGE, "the upload is larger than the limit of %d MiB",
                    (int)(upload / MIB));
    if (!upload && head->length > MAX_JSON_SIZE)
        return FAIL(&call->error, STATUS_TOO_LARGE,
                    "this route takes no upload, and at most %d KiB of JSON", MAX_JSON_SIZE / KIB);
    return STATUS_OK;
}

static enum status check_room(struct exchange *exchange, uint64_t length)
{
    struct load load = load_of(exchange->api);
    if (load.requests >= MAX_REQUESTS && exchange->call.route->lane != LANE_LOOP)
        return BUSY(&exchange->call, "the server is busy with %d requests: try again shortly",
                    MAX_REQUESTS);
    bool crowded = load.uploads + length > MAX_UPLOADS_SIZE ||
                   load.bodies_memory + memory_of_body(length) > MAX_BODIES_MEMORY;
    if (crowded && exchange->call.route->upload)
        return BUSY(&exchange->call, "too many uploads are under way: try again shortly");
    return STATUS_OK;
}

static enum status admit_to_route(struct exchange *exchange, const struct head *head)
{
    struct call *call = &exchange->call;
    enum status found = route_find(call, exchange->head_only ? "GET" : head->method, head->path);
    /* Without a token, one does not even learn which routes exist. */
    bool open = call->route && route_role(call->route) == ROLE_NONE;
    enum status status = open ? STATUS_OK : guard_embedding(call, head);
    if (status == STATUS_OK && !open)
        status = guard_token(call, head);
    if (status == STATUS_OK && call->route)
        status = guard_route(call);
    if (status == STATUS_OK)
        status = found;
    if (status == STATUS_OK)
        status = head_read_query(exchange->wsi, call);
    if (status == STATUS_OK)
        status = check_body(call, head);
    return status == STATUS_OK ? check_room(exchange, head->length) : status;
}

/* Fills the reply of a request that needs no route, and then sets `answered`. */
static enum status admit(struct exchange *exchange, const struct head *head, bool *answered)
{
    struct call *call = &exchange->call;
    enum status status = guard_origin(call, head);
    if (status != STATUS_OK)
        return status;
    *answered = true;
    if (strcmp(head->method, "OPTIONS") == 0) {
        guard_preflight(call);
        return STATUS_OK;
    }
    if (exchange->cacheable && assets_serve(head->path, &call->reply)) {
        etag_apply(&call->reply, head->if_none_match);
        return STATUS_OK;
    }
    if (strcmp(head->path, WIRE_PATH) == 0)
        return FAIL(&call->error, STATUS_BAD_REQUEST,
                    WIRE_PATH " is a WebSocket, with the subprotocol " HR_SUBPROTOCOL);
    *answered = false;
    return admit_to_route(exchange, head);
}

static bool await_body(struct exchange *exchange, const struct head *head)
{
    exchange->phase = PHASE_BODY;
    exchange->upload = head->length;
    buffers_reserve_body(&exchange->buffers, (size_t)memory_of_body(head->length));
    exchange_start_clock(exchange);
    if (!head->expects_continue || !head->modern)
        return true;
    return server_send(exchange->api, exchange->wsi,
                       hr_span_of_text("HTTP/1.1 100 Continue\r\n\r\n"), LWS_WRITE_HTTP);
}

bool exchange_begin(struct exchange *exchange)
{
    if (exchange->phase != PHASE_HEAD)
        return false;
    struct head head;
    bool answered = false;
    enum status status = head_read(exchange->wsi, &head, &exchange->call.error);
    exchange->modern = head.modern;
    exchange->head_only = strcmp(head.method, "HEAD") == 0;
    exchange->cacheable = exchange->head_only || strcmp(head.method, "GET") == 0;
    exchange->keep_alive = head.keep_alive;
    TEXT_SET(exchange->if_none_match, head.if_none_match);
    exchange->unread = head.chunked ? UINT64_MAX : head.length;
    if (status == STATUS_OK)
        status = admit(exchange, &head, &answered);

    if (status != STATUS_OK || answered)
        exchange_answer(exchange, status);
    else if (exchange->unread && route_role(exchange->call.route) != ROLE_NONE)
        return await_body(exchange, &head);
    else /* an open route ignores a body, or anybody could fill every place by promising one */
        exchange_step(exchange);
    return true;
}

static bool offers_subprotocol(char *list)
{
    for (const char *name; (name = strsep(&list, ", "));)
        if (strcmp(name, HR_SUBPROTOCOL) == 0)
            return true;
    return false;
}

bool exchange_upgrade(struct exchange *exchange, char *protocol)
{
    /* Some clients offer HTTP/2 unasked. With its name gone, libwebsockets ignores the offer. */
    if (strcasecmp(protocol, "h2c") == 0) {
        *protocol = '\0';
        return true;
    }
    if (strcasecmp(protocol, "websocket") != 0 || exchange->phase != PHASE_HEAD)
        return false;

    struct call *call = &exchange->call;
    struct head head;
    enum status status = head_read(exchange->wsi, &head, &call->error);
    if (status == STATUS_OK)
        status = guard_origin(call, &head);
    if (status == STATUS_OK && strcmp(head.path, WIRE_PATH) != 0)
        status = FAIL(&call->error, STATUS_NOT_FOUND, "the WebSocket is at " WIRE_PATH);
    if (status == STATUS_OK && *head.subprotocols && !offers_subprotocol(head.subprotocols))
        status = FAIL(&call->error, STATUS_BAD_REQUEST, "the subprotocol is " HR_SUBPROTOCOL);
    if (status != STATUS_OK)
        exchange_dismiss(exchange, status);
    return status == STATUS_OK;
}
