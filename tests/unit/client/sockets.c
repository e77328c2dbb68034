#include "sockets.h"

#include "testing.h"

SOCKET listen_on_loopback(unsigned *port)
{
#ifdef _WIN32
    assert_int_equal(WSAStartup(MAKEWORD(2, 2), &(WSADATA){0}), 0);
#endif
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    SOCKET listener = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(listener, 4), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    *port = ntohs(address.sin_port);
    return listener;
}
