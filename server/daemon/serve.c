#include "serve.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "endpoint.h"
#include "heap.h"
#include "log.h"
#include "mdns.h"
#include "tcp.h"

static const int endings[] = {SIGTERM, SIGINT};

struct daemon {
    uv_loop_t loop;
    uv_signal_t signals[HR_COUNT(endings)];
    struct library *library;
    struct heap_trimmer trimmer;
    struct hub *hub;
    struct tcp_server *tcp;
    struct api *api;
    struct announcement *announcement;
};

/* With the handlers gone, a second signal ends the process at once, which loses nothing either. */
static void stop(struct daemon *daemon)
{
    for (size_t i = 0; i < HR_COUNT(endings); i++)
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
    uv_close((uv_handle_t *)&daemon->trimmer.timer, NULL);
    if (daemon->api)
        api_stop(daemon->api);
    if (daemon->tcp)
        tcp_stop(daemon->tcp);
    if (daemon->hub)
        hub_close(daemon->hub);
    library_interrupt(daemon->library);
}

static void on_signal(uv_signal_t *signal, int number)
{
    log_line("stopping on %s", number == SIGINT ? "SIGINT" : "SIGTERM");
    stop(signal->data);
}

static void say_ready(const struct daemon *daemon, const struct options *options)
{
    char tcp[ENDPOINT_SIZE] = "off", http[ENDPOINT_SIZE], home[ENDPOINT_SIZE];
    if (daemon->tcp)
        endpoint_spell(tcp, options->address, tcp_port(daemon->tcp));
    endpoint_spell(http, options->address, api_port(daemon->api));
    bool everywhere =
        strcmp(options->address, "0.0.0.0") == 0 || strcmp(options->address, "::") == 0;
    endpoint_spell(home, everywhere ? "localhost" : options->address, api_port(daemon->api));

    log_line("serving %s, %s tokens", options->database,
             options->http.require_token ? "with" : "without");
    printf("hubringd " HUBRING_VERSION " ready: tcp=%s http=%s web=%s://%s/\n", tcp, http,
           options->http.tls_cert ? "https" : "http", home);
    fflush(stdout);
}

static void log_announcement(const char *line)
{
    log_line("%s", line);
}

static void announce(struct daemon *daemon, const struct options *options)
{
    unsigned ports[MDNS_SERVICES] = {[MDNS_WIRE] = daemon->tcp ? tcp_port(daemon->tcp) : 0};
    ports[options->http.tls_cert ? MDNS_HTTPS : MDNS_HTTP] = api_port(daemon->api);
    daemon->announcement = mdns_announce(options->address, ports, log_announcement);
}

static enum status start(struct daemon *daemon, struct library *library,
                         const struct options *options, struct error *error)
{
    for (size_t i = 0; i < HR_COUNT(endings); i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        daemon->signals[i].data = daemon;
        uv_signal_start(&daemon->signals[i], on_signal, endings[i]);
    }
    heap_trimmer_start(&daemon->trimmer, &daemon->loop);
    enum status status =
        hub_open(&daemon->loop, library, options->http.require_token, &daemon->hub, error);
    if (status != STATUS_OK)
        return status;

    struct api_options http = options->http;
    if (options->tcp) {
        struct tcp_server *tcp;
        status =
            tcp_start(&daemon->loop, daemon->hub, options->address, options->tcp_port, &tcp, error);
        if (status != STATUS_OK)
            return status;
        daemon->tcp = tcp;
        http.tcp_port = tcp_port(tcp);
    }
    return api_start(&daemon->loop, library, daemon->hub, &http, &daemon->api, error);
}

enum status serve(struct library *library, const struct options *options, struct error *error)
{
    struct daemon daemon = {.library = library};
    int result = uv_loop_init(&daemon.loop);
    if (result != 0)
        return FAIL(error, STATUS_IO_ERROR, "cannot start: %s", uv_strerror(result));

    enum status status = start(&daemon, library, options, error);
    if (status == STATUS_OK && options->announce)
        announce(&daemon, options);
    if (status == STATUS_OK)
        say_ready(&daemon, options);
    else
        stop(&daemon);
    uv_run(&daemon.loop, UV_RUN_DEFAULT);

    mdns_withdraw(daemon.announcement);
    if (daemon.api)
        api_free(daemon.api);
    if (uv_loop_close(&daemon.loop) != 0 && status == STATUS_OK)
        status = FAIL(error, STATUS_IO_ERROR, "something was left open at the end");
    return status;
}
