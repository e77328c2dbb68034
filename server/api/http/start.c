/* Starting and stopping the HTTP port, and what libwebsockets reports of its connections. */
#include "alloc.h"
#include "event_stream.h"
#include "exchange.h"
#include "peer.h"
#include "response.h"
#include "tls.h"
#include "websocket.h"

enum {
    SWEEP_INTERVAL = 100, /* milliseconds */
    /* In seconds. It keeps libwebsockets' own time limits out of the way of those in bounds.h. */
    NEVER = 30 * 24 * 60 * 60,
    WEBSOCKET_BUFFER_SIZE = 2 * KIB,
};

/* Anything but 0 closes the connection. */
static int on_http(struct exchange *exchange, enum lws_callback_reasons reason, void *user,
                   void *in, size_t size)
{
    switch (reason) {
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return exchange_upgrade(exchange, in) ? 0 : -1;
    case LWS_CALLBACK_ESTABLISHED:
        websocket_open(user, exchange);
        exchange_end(exchange);
        return 0;
    case LWS_CALLBACK_HTTP:
        return exchange_begin(exchange) ? 0 : -1;
    case LWS_CALLBACK_HTTP_BODY:
        exchange_receive(exchange, hr_span_of(in, size));
        return 0;
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return exchange_send(exchange) ? 0 : -1;
    case LWS_CALLBACK_RAW_ADOPT: /* the CONNECT method */
        return -1;
    case LWS_CALLBACK_CLOSED_HTTP:
    case LWS_CALLBACK_WSI_DESTROY:
        exchange_end(exchange);
        return 0;
    default:
        return 0;
    }
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size)
{
    switch (reason) {
    case LWS_CALLBACK_RECEIVE:
        websocket_receive(user, hr_span_of(in, size));
        return 0;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return websocket_send(user) ? 0 : -1;
    case LWS_CALLBACK_CLOSED:
        websocket_close(user, "the client left");
        return 0;
    default: {
        struct exchange *exchange = wsi ? lws_get_opaque_user_data(wsi) : NULL;
        return exchange ? on_http(exchange, reason, user, in, size) : 0;
    }
    }
}

static void on_sweep(uv_timer_t *timer)
{
    struct api *api = CONTAINER_OF(timer, struct api, sweeper);
    if (!api->exchanges.count)
        uv_timer_stop(timer);
    exchanges_visit(api, exchange_sweep, NULL);
}

static void on_accept(struct listener *listener, int descriptor, const char *peer)
{
    struct api *api = CONTAINER_OF(listener, struct api, listener);
    peer_tune(descriptor);
    struct lws *wsi = lws_adopt_socket_vhost(api->vhost, descriptor);
    if (!wsi)
        return;
    exchange_open(api, wsi, peer);
    if (!uv_is_active((uv_handle_t *)&api->sweeper))
        uv_timer_start(&api->sweeper, on_sweep, SWEEP_INTERVAL, SWEEP_INTERVAL);
}

static enum status start_websockets(struct api *api, struct error *error)
{
    static const struct lws_protocols protocols[] = {
        {
            .name = HR_SUBPROTOCOL,
            .callback = on_event,
            .per_session_data_size = sizeof(struct websocket),
            .rx_buffer_size = WEBSOCKET_BUFFER_SIZE,
            .tx_packet_size = PIECE_SIZE,
        },
        {0},
    };
    /* By default it pings, and hangs up on a paused client. A mount lasts as long as its client. */
    static const lws_retry_bo_t no_pings = {0};

    void *loops[] = {api->loop};
    struct lws_context_creation_info info = {
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
        .foreign_loops = loops,
        .pcontext = &api->context,
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .pt_serv_buf_size = PIECE_SIZE,
        .max_http_header_data2 = MAX_HEAD_SIZE,
        .timeout_secs = NEVER,
        .timeout_secs_ah_idle = NEVER,
        .keepalive_timeout = NEVER,
        .retry_and_idle_policy = &no_pings,
        .alpn = "http/1.1",
        .ssl_cert_filepath = api->options.tls_cert,
        .ssl_private_key_filepath = api->options.tls_key,
    };
    if (api->options.tls_cert)
        info.options |= LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT;

    lws_set_log_level(0, NULL); /* its lines may quote requests, tokens and all */
    api->context = lws_create_context(&info);
    if (!api->context)
        return FAIL(error, STATUS_IO_ERROR,
                    "libwebsockets cannot start: is libwebsockets-evlib-uv installed?");
    api->vhost = lws_create_vhost(api->context, &info);
    if (!api->vhost)
        return FAIL(error, STATUS_IO_ERROR, "libwebsockets cannot start%s",
                    api->options.tls_cert ? " with this certificate: is its key too short?" : "");
    return STATUS_OK;
}

/* These are sent without libwebsockets, so not where the client expects TLS. */
static void prepare_last_words(struct api *api)
{
    api->last_words = buffer_new();
    if (api->options.tls_cert)
        return;
    struct error error;
    error_set(&error, "the server has run out of file descriptors");
    response_put_refusal(&api->last_words, HTTP_UNAVAILABLE, STATUS_BUSY, &error);
    api->listener.last_words = hr_written(&api->last_words);
}

enum status api_start(uv_loop_t *loop, struct library *library, struct hub *hub,
                      const struct api_options *options, struct api **started, struct error *error)
{
    struct api *api = *started = xcalloc(1, sizeof *api);
    api->loop = api->lanes.loop = loop;
    api->library = library;
    api->hub = api->lanes.hub = hub;
    api->options = *options;
    api->listener.accept = on_accept;
    uv_timer_init(loop, &api->sweeper);
    event_stream_start(&api->event_stream, api);
    prepare_last_words(api);

    enum status status = STATUS_OK;
    if (options->tls_cert)
        status = tls_check(options->tls_cert, options->tls_key, error);
    if (status == STATUS_OK)
        status = listener_start(&api->listener, loop, options->address, options->port, error);
    return status == STATUS_OK ? start_websockets(api, error) : status;
}

unsigned api_port(const struct api *api)
{
    return api->listener.port;
}

static void end_exchange(struct exchange *exchange, void *unused)
{
    (void)unused;
    exchange_end(exchange);
}

void api_stop(struct api *api)
{
    listener_stop(&api->listener);
    event_stream_stop(&api->event_stream);
    uv_close((uv_handle_t *)&api->sweeper, NULL);
    exchanges_visit(api, end_exchange, NULL);
    while (api->websockets.head)
        websocket_close(CONTAINER_OF(api->websockets.head, struct websocket, link),
                        "the server is stopping");
    if (api->context)
        lws_context_destroy(api->context);
}

void api_free(struct api *api)
{
    if (api->context) /* on a foreign loop it takes two calls */
        lws_context_destroy(api->context);
    buffer_free(&api->last_words);
    free(api);
}
