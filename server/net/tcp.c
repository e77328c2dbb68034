#include "tcp.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/queue.h>

#include "alloc.h"
#include "endpoint.h"
#include "log.h"
#include "peer.h"

enum {
    CHUNK = 8 * 1024,
    WAITING_WRITE = 256, /* only to learn when a full socket has room again */
    READS_AHEAD = 8,     /* after which the other connections get their turn */
    BACKLOG = 1024,
    PEER_SIZE = sizeof "tcp " + ENDPOINT_SIZE,
    LINGER = 1000, /* milliseconds */
};

struct tcp_server {
    uv_tcp_t listener;
    struct hub *hub;
    LIST_HEAD(, connection) connections;
    char input[CHUNK]; /* a session copies what it is given, so one buffer serves all */
};

struct connection {
    LIST_ENTRY(connection) link;
    struct tcp_server *server;
    struct session *session; /* NULL once it is over */
    uv_tcp_t socket;
    uv_os_fd_t descriptor; /* the socket's, which never blocks */
    uv_timer_t linger;
    uv_write_t write;
    char *writing; /* a copy of what waits for room in the socket */
    bool reading, closing;
    bool half_closed; /* the peer sends no more, but may still be reading */
};

static uv_stream_t *stream_of(struct connection *connection)
{
    return (uv_stream_t *)&connection->socket;
}

static void on_timer_closed(uv_handle_t *linger)
{
    free(linger->data);
}

static void on_socket_closed(uv_handle_t *socket)
{
    struct connection *connection = socket->data;
    uv_close((uv_handle_t *)&connection->linger, on_timer_closed);
}

static void drop(struct connection *connection, const char *why)
{
    if (connection->closing)
        return;
    connection->closing = true;
    if (connection->session)
        session_close(connection->session, why);
    connection->session = NULL;
    LIST_REMOVE(connection, link);
    uv_close((uv_handle_t *)&connection->socket, on_socket_closed);
}

static void on_linger(uv_timer_t *linger)
{
    drop(linger->data, NULL);
}

static uv_buf_t input_buffer(const struct connection *connection)
{
    size_t room = connection->session ? session_input_room(connection->session) : CHUNK;
    /* The room may have shrunk since reading began, and libuv takes none for a failure. */
    size_t size = room == 0 ? HR_HEADER_SIZE : room < CHUNK ? room : CHUNK;
    return uv_buf_init(connection->server->input, (unsigned)size);
}

static void on_alloc(uv_handle_t *socket, size_t wanted, uv_buf_t *buffer)
{
    (void)wanted;
    *buffer = input_buffer(socket->data);
}

static void update(void *context);

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer)
{
    struct connection *connection = socket->data;
    if (size < 0 && (size != UV_EOF || !connection->session))
        drop(connection, uv_strerror((int)size));
    if (!connection->session || size == 0)
        return;
    connection->half_closed |= size == UV_EOF;
    if (size == UV_EOF)
        session_receive_end(connection->session);
    else
        session_receive(connection->session, hr_span_of(buffer->base, (size_t)size));
    update(connection);
}

static void set_reading(struct connection *connection, bool on)
{
    if (on && !connection->reading)
        uv_read_start(stream_of(connection), on_alloc, on_read);
    else if (!on && connection->reading)
        uv_read_stop(stream_of(connection));
    connection->reading = on;
}

static void on_written(uv_write_t *write, int result)
{
    struct connection *connection = write->handle->data;
    free(connection->writing);
    connection->writing = NULL;
    if (result < 0)
        drop(connection, uv_strerror(result));
    else if (connection->session)
        update(connection);
}

/* Gives how many bytes are on their way, or a libuv error. */
static int transmit(struct connection *connection, struct hr_span bytes)
{
    ssize_t sent = send(connection->descriptor, bytes.data, bytes.size, MSG_NOSIGNAL);
    if (sent >= 0 || errno != EAGAIN)
        return sent >= 0 ? (int)sent : uv_translate_sys_error(errno);

    uv_buf_t buffer = {.len = bytes.size < WAITING_WRITE ? bytes.size : WAITING_WRITE};
    buffer.base = connection->writing = memcpy(xrealloc(NULL, buffer.len), bytes.data, buffer.len);
    int result = uv_write(&connection->write, stream_of(connection), &buffer, 1, on_written);
    if (result == 0)
        return (int)buffer.len;
    free(connection->writing);
    connection->writing = NULL;
    return result;
}

/* Closing a socket with unread input resets it, and the peer could lose the last reply. */
static void shut_down(struct connection *connection)
{
    session_close(connection->session, NULL);
    connection->session = NULL;
    shutdown(connection->descriptor, SHUT_WR);
    set_reading(connection, true);
    uv_timer_start(&connection->linger, on_linger, LINGER, 0);
}

/* True if it sent anything, and the connection is still there. */
static bool send_output(struct connection *connection)
{
    struct session *session = connection->session;
    int sent = 0;
    while (!connection->writing && session_output(session).size &&
           (sent = transmit(connection, session_output(session))) >= 0)
        session_sent(session, (size_t)sent);
    if (sent < 0)
        drop(connection, uv_strerror(sent));
    return sent > 0;
}

/*
 * A client on this core has run while its reply was being sent, and its next request is already
 * here. To take that saves a round of the loop. True if there was one; libuv will see an end.
 */
static bool read_ahead(struct connection *connection)
{
    if (!session_wants_input(connection->session))
        return false;
    uv_buf_t buffer = input_buffer(connection);
    ssize_t size = recv(connection->descriptor, buffer.base, buffer.len, 0);
    if (size > 0)
        session_receive(connection->session, hr_span_of(buffer.base, (size_t)size));
    else if (size < 0 && errno != EAGAIN)
        drop(connection, uv_strerror(uv_translate_sys_error(errno)));
    return size > 0;
}

static void update(void *context)
{
    struct connection *connection = context;
    unsigned reads = 0;
    while (send_output(connection) && reads++ < READS_AHEAD && read_ahead(connection))
        continue;
    struct session *session = connection->session;
    if (!session)
        return;
    /* The session counts the last piece as sent, while that still waits for room in the socket. */
    bool has_unsent_replies = connection->half_closed && connection->writing;
    if (session_is_over(session) && !has_unsent_replies)
        shut_down(connection);
    else
        set_reading(connection, session_wants_input(session));
}

static void name_peer(const uv_tcp_t *socket, char name[PEER_SIZE])
{
    union endpoint peer;
    char where[ENDPOINT_SIZE] = "?";
    if (uv_tcp_getpeername(socket, &peer.any, &(int){sizeof peer}) == 0)
        endpoint_describe(&peer, where);
    snprintf(name, PEER_SIZE, "tcp %s", where);
}

/* Out of descriptors, libuv itself turns the waiting connections away, and does not spin. */
static void on_connection(uv_stream_t *listener, int result)
{
    if (result < 0) {
        log_line("tcp: cannot take a connection: %s", uv_strerror(result));
        return;
    }
    struct connection *connection = xcalloc(1, sizeof *connection);
    connection->server = listener->data;
    uv_tcp_init(listener->loop, &connection->socket);
    uv_timer_init(listener->loop, &connection->linger);
    connection->socket.data = connection->linger.data = connection;
    LIST_INSERT_HEAD(&connection->server->connections, connection, link);

    if (uv_accept(listener, stream_of(connection)) < 0 ||
        uv_fileno((uv_handle_t *)&connection->socket, &connection->descriptor) < 0) {
        drop(connection, NULL);
        return;
    }
    peer_tune(connection->descriptor);
    char peer[PEER_SIZE];
    name_peer(&connection->socket, peer);
    struct transport transport = {.wake = update,
                                  .context = connection,
                                  .descriptor = connection->descriptor,
                                  .peer = peer,
                                  .limit = ROLE_ADMIN};
    connection->session = session_open(connection->server->hub, &transport);
    update(connection);
}

enum status tcp_start(uv_loop_t *loop, struct hub *hub, const char *address, unsigned port,
                      struct tcp_server **started, struct error *error)
{
    union endpoint where;
    if (!endpoint_parse(&where, address, port))
        return FAIL(error, STATUS_BAD_REQUEST, "%s is no IPv4 or IPv6 address", address);

    struct tcp_server *server = xcalloc(1, sizeof *server);
    server->hub = hub;
    uv_tcp_init(loop, &server->listener);
    server->listener.data = server;
    int result = uv_tcp_bind(&server->listener, &where.any, 0);
    if (result == 0)
        result = uv_listen((uv_stream_t *)&server->listener, BACKLOG, on_connection);
    if (result == 0) {
        *started = server;
        return STATUS_OK;
    }
    tcp_stop(server);
    if (result == UV_EADDRINUSE)
        return FAIL(error, STATUS_BUSY,
                    "port %u on %s is already in use: choose another with --port", port, address);
    return FAIL(error, STATUS_IO_ERROR, "cannot listen on port %u of %s: %s", port, address,
                uv_strerror(result));
}

unsigned tcp_port(const struct tcp_server *server)
{
    union endpoint own = {.v6 = {0}};
    uv_tcp_getsockname(&server->listener, &own.any, &(int){sizeof own});
    return endpoint_port(&own);
}

static void on_listener_closed(uv_handle_t *listener)
{
    free(listener->data);
}

void tcp_stop(struct tcp_server *server)
{
    for (struct connection *connection = LIST_FIRST(&server->connections), *next; connection;
         connection = next) {
        next = LIST_NEXT(connection, link);
        drop(connection, "the server is stopping");
    }
    uv_close((uv_handle_t *)&server->listener, on_listener_closed);
}
