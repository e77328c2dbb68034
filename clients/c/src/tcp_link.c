#include "tcp_link.h"

#include <errno.h>
#include <limits.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    RECEIVE_SIZE = 64 * 1024,
    KEEPALIVE_IDLE_S = 20,
    KEEPALIVE_INTERVAL_S = 10,
    KEEPALIVE_PROBES = 3,
};

static deadline now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (deadline)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

deadline deadline_after(int ms)
{
    return ms < 0 ? INT64_MAX : now() + ms;
}

bool deadline_passed(deadline when)
{
    return now() >= when;
}

deadline deadline_earlier(deadline a, deadline b)
{
    return a < b ? a : b;
}

int ms_until(deadline when)
{
    deadline left = when - now();
    return left < 0 ? 0 : (int)deadline_earlier(left, INT_MAX);
}

/* False if the time ran out. A signal does not end the wait. */
static bool await(int socket, short events, deadline until)
{
    struct pollfd watch = {.fd = socket, .events = events};
    do {
        if (poll(&watch, 1, ms_until(until)) > 0)
            return true;
    } while (!deadline_passed(until));
    return false;
}

void sleep_until(deadline when)
{
    (void)await(-1, 0, when);
}

struct tcp_link link_new(int silence_ms)
{
    return (struct tcp_link){.socket = -1, .silence_ms = silence_ms, .input = {.resize = realloc}};
}

static void close_socket(struct tcp_link *link)
{
    if (link->socket >= 0)
        close(link->socket);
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
}

static enum link_result lose(struct tcp_link *link, const char *why)
{
    link_close(link);
    link->why = why;
    return LINK_LOST;
}

static void set_option(int socket, int level, int name, int value)
{
    (void)setsockopt(socket, level, name, &value, sizeof value);
}

/* Keepalive lets a client that only awaits events notice a server that vanished. */
static void tune(int socket)
{
    set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
#ifdef TCP_KEEPIDLE
    set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
    set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
    set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
#endif
}

static bool resolve(struct tcp_link *link, const char *host, unsigned port)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    char service[sizeof "4294967295"];
    snprintf(service, sizeof service, "%u", port);
    int error = getaddrinfo(host, service, &hints, &link->addresses);
    if (error)
        link->why = gai_strerror(error);
    link->next_address = link->addresses;
    return !error;
}

/* Gives 0 or an errno. */
static int start_next_address(struct tcp_link *link)
{
    const struct addrinfo *address = link->next_address;
    link->next_address = address->ai_next;
    link->address_expires = deadline_after(link->silence_ms);
    link->socket = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (link->socket < 0)
        return errno;
    tune(link->socket);
    if (connect(link->socket, address->ai_addr, address->ai_addrlen) && errno != EINPROGRESS)
        return errno;
    return 0;
}

/* Gives 0, EINPROGRESS, or how the attempt failed. */
static int await_connection(struct tcp_link *link, deadline until)
{
    if (!await(link->socket, POLLOUT, deadline_earlier(until, link->address_expires)))
        return deadline_passed(link->address_expires) ? ETIMEDOUT : EINPROGRESS;
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(link->socket, SOL_SOCKET, SO_ERROR, &error, &size) ? errno : error;
}

enum link_result link_dial(struct tcp_link *link, const char *host, unsigned port, deadline until)
{
    if (!link->addresses && !resolve(link, host, port))
        return LINK_LOST;
    for (;;) {
        int error = link->socket < 0 ? start_next_address(link) : 0;
        if (!error)
            error = await_connection(link, until);
        if (error == EINPROGRESS)
            return LINK_NOT_YET;
        if (!error)
            break;
        if (!link->next_address)
            return lose(link, strerror(error));
        close_socket(link);
    }
    forget_addresses(link);
    link->up = true;
    return LINK_DONE;
}

static bool must_wait(void)
{
    return errno == EAGAIN || errno == EINTR;
}

static void advance(struct iovec *part, size_t *sent)
{
    size_t size = *sent < part->iov_len ? *sent : part->iov_len;
    if (size)
        part->iov_base = (uint8_t *)part->iov_base + size;
    part->iov_len -= size;
    *sent -= size;
}

enum link_result link_send(struct tcp_link *link, struct hr_header header, struct hr_span payload)
{
    uint8_t bytes[HR_HEADER_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    header.length = (uint32_t)payload.size;
    hr_begin_frame(&writer, header);

    struct iovec parts[] = {{bytes, sizeof bytes}, {(void *)payload.data, payload.size}};
    const struct msghdr message = {.msg_iov = parts, .msg_iovlen = HR_COUNT(parts)};
    while (parts[0].iov_len || parts[1].iov_len) {
        ssize_t result = sendmsg(link->socket, &message, MSG_NOSIGNAL);
        if (result < 0 && !must_wait())
            return lose(link, strerror(errno));
        if (result < 0 && !await(link->socket, POLLOUT, deadline_after(link->silence_ms)))
            return LINK_NOT_YET;
        size_t sent = result < 0 ? 0 : (size_t)result;
        advance(&parts[0], &sent);
        advance(&parts[1], &sent);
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
    if (!await(link->socket, POLLIN, deadline_after(silence_ms)))
        return LINK_NOT_YET;
    uint8_t *room = hr_reserve(&link->input, RECEIVE_SIZE);
    if (!room)
        return lose(link, strerror(ENOMEM));
    ssize_t size = recv(link->socket, room, RECEIVE_SIZE, 0);
    link->input.size -= RECEIVE_SIZE - (size < 0 ? 0 : (size_t)size);
    if (size == 0)
        return lose(link, "it closed the connection");
    return size > 0 || must_wait() ? LINK_DONE : lose(link, strerror(errno));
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
