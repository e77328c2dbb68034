/*
 * All that libhubring needs of the operating system, from posix/ or from windows/. An `error` is 0
 * or one of the platform's numbers for sockets.
 */
#ifndef HUBRING_PLATFORM_H
#define HUBRING_PLATFORM_H

#include "bytes.h"

#ifdef _WIN32
#include <ws2tcpip.h>
#define PRINTF_LIKE(at) __attribute__((format(gnu_printf, at, (at) + 1)))
enum {
    SOCKET_AGAIN = WSAEWOULDBLOCK,
    SOCKET_TIMED_OUT = WSAETIMEDOUT,
};
#else
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
enum {
    SOCKET_AGAIN = EAGAIN,
    SOCKET_TIMED_OUT = ETIMEDOUT,
};
#endif

int64_t monotonic_ms(void);
/* May return early. */
void sleep_ms(int ms);
bool get_random(uint64_t *number);
uint64_t process_id(void);

/* Comes before any other use of sockets, and gives an error. Each success needs a sockets_end. */
int sockets_begin(void);
void sockets_end(void);
void describe_socket_error(int error, char *text, size_t size);
/* The same for an error of getaddrinfo. */
void describe_lookup_error(int error, char *text, size_t size);

/* Makes a TCP socket that never blocks and that no child process inherits, and gives an error. */
int socket_open(int family, int *descriptor);
void socket_close(int socket);
void socket_set_option(int socket, int level, int name, int value);
/* Starts to connect. Once the socket is writable, socket_error tells how that ended. */
int socket_connect(int socket, const struct addrinfo *address);
int socket_error(int socket);

enum readiness {
    READABLE,
    WRITABLE,
};

/* A socket that has failed is ready. False may come before the time is up. */
bool socket_wait(int socket, enum readiness readiness, int ms);
/* These give an error, which is SOCKET_AGAIN if they would have to wait, and count the bytes. */
int socket_send(int socket, struct hr_span first, struct hr_span second, size_t *sent);
int socket_receive(int socket, uint8_t *room, size_t size, size_t *received);

#endif
