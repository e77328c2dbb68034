#include "websocket.h"

#include "alloc.h"
#include "text.h"

enum {
    CLOSING_SECONDS = 2, /* for a client to take the last words */
    TLS_INPUT = 3 * KIB,
};

/* False if open disks leave no memory for as many as there are now. */
static bool borrow_memory(struct api *api)
{
    unsigned count = api->websockets.count;
    size_t beyond = count > BUDGET_TLS_WEBSOCKETS ? count - BUDGET_TLS_WEBSOCKETS : 0;
    return !api->options.tls_cert ||
           library_lend_memory(api->library, beyond * TLS_WEBSOCKET_MEMORY);
}

void websocket_close(struct websocket *websocket, const char *why)
{
    if (!websocket || !websocket->session)
        return;
    struct session *session = websocket->session;
    websocket->session = NULL;
    lws_dll2_remove(&websocket->link);
    lws_dll2_remove(&websocket->in_backlogs);
    borrow_memory(websocket->api);
    session_close(session, why);
}

/* OpenSSL keeps a whole record that has been read in part. */
static void note_backlog(struct websocket *websocket, bool has_backlog)
{
    struct lws_dll2_owner *backlogs = &websocket->api->backlogs;
    if (!has_backlog)
        lws_dll2_remove(&websocket->in_backlogs);
    else if (!websocket->in_backlogs.owner)
        lws_dll2_add_tail(&websocket->in_backlogs, backlogs);
    if (backlogs->count <= BUDGET_TLS_BACKLOGS)
        return;
    struct websocket *oldest = CONTAINER_OF(backlogs->head, struct websocket, in_backlogs);
    websocket_close(oldest, "it took no replies, and too many others did the same");
    server_drop(oldest->wsi);
}

/* A message holds whole frames, so it is all the output that there was when it began. */
static bool send_fragment(struct websocket *websocket, struct hr_span output)
{
    bool first = !websocket->message_left;
    size_t left = first ? output.size : websocket->message_left;
    size_t size = left < SURE_SIZE ? left : SURE_SIZE;
    enum lws_write_protocol kind =
        (enum lws_write_protocol)lws_write_ws_flags(LWS_WRITE_BINARY, first, size == left);
    if (!server_send(websocket->api, websocket->wsi, hr_span_at(output, 0, size), kind))
        return false;
    websocket->message_left = left - size;
    websocket->sent_unasked += size;
    lws_dll2_remove(&websocket->in_backlogs);
    session_sent(websocket->session, size);
    return true;
}

/* To ask costs a system call, so it does that only now and then. */
static bool has_room(struct websocket *websocket)
{
    if (websocket->sent_unasked >= SURE_SIZE && !lws_send_pipe_choked(websocket->wsi))
        websocket->sent_unasked = 0;
    return websocket->sent_unasked < SURE_SIZE && !lws_partial_buffered(websocket->wsi);
}

/* A few requests take less memory in the session than they would in OpenSSL. */
static bool wants_input(const struct websocket *websocket)
{
    return session_wants_input(websocket->session) ||
           (websocket->api->options.tls_cert && session_unserved(websocket->session) < TLS_INPUT);
}

/* Sends at once rather than waiting to be told that the socket has room, which saves a turn. */
static void pump(struct websocket *websocket)
{
    struct session *session = websocket->session;
    struct lws *wsi = websocket->wsi;
    struct hr_span output = session_output(session);
    for (; output.size && has_room(websocket); output = session_output(session)) {
        if (!send_fragment(websocket, output)) {
            websocket_close(websocket, "the connection broke");
            server_drop(wsi);
            return;
        }
    }
    if (session_is_over(session)) {
        websocket_close(websocket, "ended by the server");
        lws_set_timeout(wsi, PENDING_TIMEOUT_USER_OK, CLOSING_SECONDS);
        lws_cancel_service_pt(wsi);
    }
    if (output.size || !websocket->session)
        lws_callback_on_writable(wsi);

    bool pause = websocket->session && !wants_input(websocket);
    if (pause != websocket->paused)
        lws_rx_flow_control(wsi, !pause);
    websocket->paused = pause;
    if (websocket->api->options.tls_cert)
        note_backlog(websocket, pause && output.size);
}

static void on_wake(void *websocket)
{
    pump(websocket);
}

void websocket_open(struct websocket *websocket, const struct exchange *exchange)
{
    websocket->api = exchange->api;
    websocket->wsi = exchange->wsi;
    text_format(websocket->peer, sizeof websocket->peer, "websocket %s", exchange->peer);
    struct transport transport = {
        .wake = on_wake,
        .context = websocket,
        .descriptor = lws_get_socket_fd(websocket->wsi),
        .peer = websocket->peer,
        .limit = exchange->call.caller.role,
    };
    websocket->session = session_open(websocket->api->hub, &transport);
    lws_dll2_add_tail(&websocket->link, &websocket->api->websockets);
    if (!borrow_memory(websocket->api))
        session_refuse(websocket->session,
                       "open disks leave the server no memory for another TLS connection");
    lws_callback_on_writable(websocket->wsi);
}

void websocket_receive(struct websocket *websocket, struct hr_span bytes)
{
    if (!websocket->session)
        return;
    session_receive(websocket->session, bytes);
    pump(websocket);
}

bool websocket_send(struct websocket *websocket)
{
    if (websocket->session) {
        pump(websocket);
        return true;
    }
    if (websocket->wsi)
        lws_close_reason(websocket->wsi, LWS_CLOSE_STATUS_NORMAL, NULL, 0);
    return false;
}
