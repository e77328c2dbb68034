#include "listener.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "bounds.h"
#include "log.h"

enum {
    REST_TIME = 100 /* milliseconds */
};

static int accept_one(const struct listener *listener, char peer[ENDPOINT_SIZE])
{
    union endpoint endpoint = {.v6 = {0}};
    socklen_t size = sizeof endpoint;
    int descriptor = accept4(listener->socket, &endpoint.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (descriptor >= 0)
        endpoint_describe(&endpoint, peer);
    return descriptor;
}

/* False if even that took more than there is. */
static bool turn_away(struct listener *listener)
{
    if (listener->spare >= 0)
        close(listener->spare);
    char peer[ENDPOINT_SIZE], request[MAX_HEAD_SIZE];
    int descriptor = accept_one(listener, peer);
    if (descriptor >= 0) {
        log_line("http %s: refused: the server has run out of file descriptors", peer);
        /* To close with input unread would reset the connection, and lose the answer. */
        recv(descriptor, request, sizeof request, 0);
        send(descriptor, listener->last_words.data, listener->last_words.size, MSG_NOSIGNAL);
        close(descriptor);
    }
    listener->spare = fcntl(listener->socket, F_DUPFD_CLOEXEC, 0);
    return descriptor >= 0;
}

static void on_rested(uv_timer_t *timer)
{
    struct listener *listener = CONTAINER_OF(timer, struct listener, rest);
    listener_hold(listener, listener->held);
}

static void on_connection(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    struct listener *listener = CONTAINER_OF(poll, struct listener, poll);
    char peer[ENDPOINT_SIZE];
    int descriptor = accept_one(listener, peer);
    if (descriptor >= 0) {
        listener->accept(listener, descriptor, peer);
        return;
    }
    if (errno == EAGAIN || errno == ECONNABORTED)
        return;
    if ((errno == EMFILE || errno == ENFILE) && turn_away(listener))
        return;
    uv_poll_stop(poll);
    uv_timer_start(&listener->rest, on_rested, REST_TIME, 0);
}

void listener_hold(struct listener *listener, bool held)
{
    listener->held = held;
    if (!listener->open)
        return;
    if (held)
        uv_poll_stop(&listener->poll);
    else if (!uv_is_active((uv_handle_t *)&listener->poll))
        uv_poll_start(&listener->poll, UV_READABLE, on_connection);
}

/* Gives the socket, or -1 with errno set. `endpoint` gets the port that was picked. */
static int listen_on(union endpoint *endpoint)
{
    socklen_t size = endpoint->any.sa_family == AF_INET ? sizeof endpoint->v4 : sizeof endpoint->v6;
    int on = 1;
    int descriptor = socket(endpoint->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -1;
    if (setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(descriptor, &endpoint->any, size) == 0 && listen(descriptor, SOMAXCONN) == 0 &&
        getsockname(descriptor, &endpoint->any, &size) == 0)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

enum status listener_start(struct listener *listener, uv_loop_t *loop, const char *address,
                           unsigned port, struct error *error)
{
    union endpoint endpoint;
    if (!endpoint_parse(&endpoint, address, port))
        return FAIL(error, STATUS_BAD_REQUEST, "\"%s\" is no IP address", address);
    listener->socket = listen_on(&endpoint);
    if (listener->socket < 0 && errno == EADDRINUSE)
        return FAIL(error, STATUS_BUSY,
                    "HTTP port %u is already in use on %s: choose another with --http-port", port,
                    address);
    if (listener->socket < 0)
        return FAIL(error, STATUS_IO_ERROR, "cannot listen on HTTP port %u of %s: %s", port,
                    address, strerror(errno));

    listener->port = endpoint_port(&endpoint);
    listener->spare = fcntl(listener->socket, F_DUPFD_CLOEXEC, 0);
    listener->open = true;
    uv_poll_init(loop, &listener->poll, listener->socket);
    uv_timer_init(loop, &listener->rest);
    listener_hold(listener, false);
    return STATUS_OK;
}

void listener_stop(struct listener *listener)
{
    if (!listener->open)
        return;
    listener->open = false;
    uv_close((uv_handle_t *)&listener->poll, NULL);
    uv_close((uv_handle_t *)&listener->rest, NULL);
    close(listener->socket);
    if (listener->spare >= 0)
        close(listener->spare);
}
