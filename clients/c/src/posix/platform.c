#include "platform.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

int64_t monotonic_ms(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

void sleep_ms(int ms)
{
    (void)poll(NULL, 0, ms);
}

bool get_random(uint64_t *number)
{
    return getentropy(number, sizeof *number) == 0;
}

uint64_t process_id(void)
{
    return (uint64_t)getpid();
}

int sockets_begin(void)
{
    return 0;
}

void sockets_end(void)
{
}

void describe_socket_error(int error, char *text, size_t size)
{
    snprintf(text, size, "%s", strerror(error));
}

void describe_lookup_error(int error, char *text, size_t size)
{
    snprintf(text, size, "%s", gai_strerror(error));
}

int socket_open(int family, int *descriptor)
{
    *descriptor = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    return *descriptor < 0 ? errno : 0;
}

void socket_close(int socket)
{
    close(socket);
}

void socket_set_option(int socket, int level, int name, int value)
{
    (void)setsockopt(socket, level, name, &value, sizeof value);
}

int socket_connect(int socket, const struct addrinfo *address)
{
    bool failed = connect(socket, address->ai_addr, address->ai_addrlen) && errno != EINPROGRESS;
    return failed ? errno : 0;
}

int socket_error(int socket)
{
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size) ? errno : error;
}

bool socket_wait(int socket, enum readiness readiness, int ms)
{
    struct pollfd watch = {.fd = socket, .events = readiness == READABLE ? POLLIN : POLLOUT};
    return poll(&watch, 1, ms) > 0;
}

static int count_bytes(ssize_t result, size_t *count)
{
    *count = result < 0 ? 0 : (size_t)result;
    if (result >= 0)
        return 0;
    return errno == EINTR ? SOCKET_AGAIN : errno;
}

int socket_send(int socket, struct hr_span first, struct hr_span second, size_t *sent)
{
    struct iovec parts[] = {{(void *)first.data, first.size}, {(void *)second.data, second.size}};
    const struct msghdr message = {.msg_iov = parts, .msg_iovlen = HR_COUNT(parts)};
    return count_bytes(sendmsg(socket, &message, MSG_NOSIGNAL), sent);
}

int socket_receive(int socket, uint8_t *room, size_t size, size_t *received)
{
    return count_bytes(recv(socket, room, size, 0), received);
}
