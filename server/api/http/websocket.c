#include "websocket.h"

#include "text.h"

enum {
    CLOSING_SECONDS = 2 /* for a client to take the last words */
};

void websocket_close(struct websocket *websocket, const char *why)
{
    if (!websocket || !websocket->session)
        return;
    struct session *session = websocket->session;
    websocket->session = NULL;
    lws_dll2_remove(&websocket->link);
    session_close(session, why);
}

/* A message holds whole frames, so it is all the output that there was when it began. */
static bool send_fragment(struct websocket *websocket, struct hr_span output)
{
    bool first = !websocket->message_left;
    size_t left = first ? output.size : websocket->message_left;
    size_t size = left < PIECE_SIZE ? left : PIECE_SIZE;
    enum lws_write_protocol kind =
        (enum lws_write_protocol)lws_write_ws_flags(LWS_WRITE_BINARY, first, size == left);
    if (!server_send(websocket->api, websocket->wsi, hr_span_at(output, 0, size), kind))
        return false;
    websocket->message_left = left - size;
    session_sent(websocket->session, size);
    return true;
}

/* Sends at once rather than waiting to be told that the socket has room, which saves a turn. */
static void pump(struct websocket *websocket)
{
    struct session *session = websocket->session;
    struct lws *wsi = websocket->wsi;
    struct hr_span output = session_output(session);
    for (; output.size && !lws_partial_buffered(wsi); output = session_output(session)) {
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

    bool pause = websocket->session && !session_wants_input(session);
    if (pause != websocket->paused)
        lws_rx_flow_control(wsi, !pause);
    websocket->paused = pause;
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
