#include "tcp_link.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "platform.h"

enum {
    RECEIVE_SIZE = 64 * 1024,
    KEEPALIVE_IDLE_S = 20,
    KEEPALIVE_INTERVAL_S = 10,
    KEEPALIVE_PROBES = 3,
};

deadline deadline_after(int ms)
{
    return ms < 0 ? INT64_MAX : monotonic_ms() + ms;
}

bool deadline_passed(deadline when)
{
    return monotonic_ms() >= when;
}

deadline deadline_earlier(deadline a, deadline b)
{
    return a < b ? a : b;
}

int ms_until(deadline when)
{
    deadline left = when - monotonic_ms();
    return left < 0 ? 0 : (int)deadline_earlier(left, INT_MAX);
}

/* False if the time ran out. A signal does not end the wait. */
static bool await(int socket, enum readiness readiness, deadline until)
{
    do {
        if (socket_wait(socket, readiness, ms_until(until)))
            return true;
    } while (!deadline_passed(until));
    return false;
}

void sleep_until(deadline when)
{
    while (!deadline_passed(when))
        sleep_ms(ms_until(when));
}

struct tcp_link link_new(int silence_ms)
{
    return (struct tcp_link){.socket = -1, .silence_ms = silence_ms, .input = {.resize = realloc}};
}

static void close_socket(struct tcp_link *link)
{
    if (link->socket >= 0)
        socket_close(link->socket);
    link->socket = -1;
}

static void forget_addresses(struct tcp_link *link)
{
    if (link->addresses)
        freeaddrinfo(link->addresses);
    link->addresses = link->next_address = NULL;
}

void link_close(struct tcp_link *link)
{
    close_socket(link);
    forget_addresses(link);
    link->up = link->input.failed = false;
    link->input.size = link->taken = 0;
}

void link_free(struct tcp_link *link)
{
    link_close(link);
    free(link->input.data);
    if (link->sockets_begun)
        sockets_end();
}

static enum link_result lose(struct tcp_link *link, const char *why)
{
    link_close(link);
    snprintf(link->why, sizeof link->why, "%s", why);
    return LINK_LOST;
}

static enum link_result lose_to_error(struct tcp_link *link, int error)
{
    link_close(link);
    describe_socket_error(error, link->why, sizeof link->why);
    return LINK_LOST;
}

/* Keepalive lets a client that only awaits events notice a server that vanished. */
static void tune(int socket)
{
    socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    socket_set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
#ifdef TCP_KEEPIDLE
    socket_set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
    socket_set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
    socket_set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
#endif
}

static bool resolve(struct tcp_link *link, const char *host, unsigned port)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    char service[sizeof "4294967295"];
    snprintf(service, sizeof service, "%u", port);
    int error = getaddrinfo(host, service, &hints, &link->addresses);
    if (error)
        describe_lookup_error(error, link->why, sizeof link->why);
    link->next_address = link->addresses;
    return !error;
}

/* Gives 0 or an error. */
static int start_next_address(struct tcp_link *link)
{
    const struct addrinfo *address = link->next_address;
    link->next_address = address->ai_next;
    link->address_expires = deadline_after(link->silence_ms);
    int error = socket_open(address->ai_family, &link->socket);
    if (error)
        return error;
    tune(link->socket);
    return socket_connect(link->socket, address);
}

/* Gives 0, SOCKET_AGAIN, or how the attempt failed. */
static int await_connection(struct tcp_link *link, deadline until)
{
    if (!await(link->socket, WRITABLE, deadline_earlier(until, link->address_expires)))
        return deadline_passed(link->address_expires) ? SOCKET_TIMED_OUT : SOCKET_AGAIN;
    return socket_error(link->socket);
}

enum link_result link_dial(struct tcp_link *link, const char *host, unsigned port, deadline until)
{
    int error = link->sockets_begun ? 0 : sockets_begin();
    if (error)
        return lose_to_error(link, error);
    link->sockets_begun = true;
    if (!link->addresses && !resolve(link, host, port))
        return LINK_LOST;
    for (;;) {
        error = link->socket < 0 ? start_next_address(link) : 0;
        if (!error && (error = await_connection(link, until)) == SOCKET_AGAIN)
            return LINK_NOT_YET;
        if (!error)
            break;
        if (!link->next_address)
            return lose_to_error(link, error);
        close_socket(link);
    }
    forget_addresses(link);
    link->up = true;
    return LINK_DONE;
}

static void advance(struct hr_span *part, size_t *sent)
{
    size_t size = *sent < part->size ? *sent : part->size;
    if (size)
        *part = hr_span_of(part->data + size, part->size - size);
    *sent -= size;
}

enum link_result link_send(struct tcp_link *link, struct hr_header header, struct hr_span payload)
{
    uint8_t bytes[HR_HEADER_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    header.length = (uint32_t)payload.size;
    hr_begin_frame(&writer, header);

    for (struct hr_span head = hr_span_of(bytes, sizeof bytes); head.size || payload.size;) {
        size_t sent;
        int error = socket_send(link->socket, head, payload, &sent);
        if (error && error != SOCKET_AGAIN)
            return lose_to_error(link, error);
        if (error && !await(link->socket, WRITABLE, deadline_after(link->silence_ms)))
            return LINK_NOT_YET;
        advance(&head, &sent);
        advance(&payload, &sent);
    }
    return LINK_DONE;
}

static enum link_result take_frame(struct tcp_link *link, struct incoming *frame)
{
    struct hr_reader reader = hr_reader_at(hr_written(&link->input), link->taken);
    frame->header = hr_get_header(&reader);
    if (frame->header.length > HR_MAX_PAYLOAD) {
        link_close(link);
        return LINK_GARBLED;
    }
    frame->payload = hr_reader_at(hr_get_span(&reader, frame->header.length), 0);
    if (reader.failed)
        return LINK_NOT_YET;
    link->taken = reader.at;
    return LINK_DONE;
}

static enum link_result receive_bytes(struct tcp_link *link, int silence_ms)
{
    hr_drop(&link->input, link->taken);
    link->taken = 0;
    if (!await(link->socket, READABLE, deadline_after(silence_ms)))
        return LINK_NOT_YET;
    uint8_t *room = hr_reserve(&link->input, RECEIVE_SIZE);
    if (!room)
        return lose(link, "out of memory");
    size_t size;
    int error = socket_receive(link->socket, room, RECEIVE_SIZE, &size);
    link->input.size -= RECEIVE_SIZE - size;
    if (!error && size == 0)
        return lose(link, "it closed the connection");
    return !error || error == SOCKET_AGAIN ? LINK_DONE : lose_to_error(link, error);
}

enum link_result link_receive(struct tcp_link *link, int silence_ms, struct incoming *frame)
{
    enum link_result result;
    while ((result = take_frame(link, frame)) == LINK_NOT_YET) {
        result = receive_bytes(link, silence_ms);
        if (result != LINK_DONE)
            break;
    }
    return result;
}
