/* Blocking sockets for a test's own use, alike on POSIX and on Windows. */
#ifndef HUBRING_SOCKETS_H
#define HUBRING_SOCKETS_H

#ifdef _WIN32
#include <ws2tcpip.h>
#define MSG_NOSIGNAL 0
#define poll WSAPoll
#else
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>
#define closesocket close
typedef int SOCKET;
#endif

/* A socket that listens on a free port of loopback. */
SOCKET listen_on_loopback(unsigned *port);

#endif
