/* A SOCKET is a kernel handle, of which only 32 bits count, so it fits an int. */
#include "platform.h"

#include <bcrypt.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_ERROR = 256
};

int64_t monotonic_ms(void)
{
    return (int64_t)GetTickCount64();
}

void sleep_ms(int ms)
{
    Sleep((DWORD)ms);
}

bool get_random(uint64_t *number)
{
    return BCRYPT_SUCCESS(
        BCryptGenRandom(NULL, (UCHAR *)number, sizeof *number, BCRYPT_USE_SYSTEM_PREFERRED_RNG));
}

uint64_t process_id(void)
{
    return GetCurrentProcessId();
}

int sockets_begin(void)
{
    WSADATA about;
    return WSAStartup(MAKEWORD(2, 2), &about);
}

void sockets_end(void)
{
    WSACleanup();
}

/* In the user's language, as UTF-8 like every other message, and with no full stop. */
void describe_socket_error(int error, char *text, size_t size)
{
    const DWORD flags =
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
    wchar_t wide[LONGEST_ERROR];
    DWORD length = FormatMessageW(flags, NULL, (DWORD)error, 0, wide, LONGEST_ERROR, NULL);
    while (length > 0 && wcschr(L". \r\n", wide[length - 1]))
        wide[--length] = L'\0';
    if (length == 0 || !WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, (int)size, NULL, NULL))
        snprintf(text, size, "Winsock error %d", error);
}

void describe_lookup_error(int error, char *text, size_t size)
{
    describe_socket_error(error, text, size);
}

static int error_if(bool failed)
{
    return failed ? WSAGetLastError() : 0;
}

int socket_open(int family, int *descriptor)
{
    SOCKET socket = WSASocketW(family, SOCK_STREAM, IPPROTO_TCP, NULL, 0,
                               WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
    *descriptor = (int)socket;
    return error_if(socket == INVALID_SOCKET || ioctlsocket(socket, (long)FIONBIO, &(u_long){1}));
}

void socket_close(int socket)
{
    closesocket((SOCKET)socket);
}

void socket_set_option(int socket, int level, int name, int value)
{
    (void)setsockopt((SOCKET)socket, level, name, (const char *)&value, sizeof value);
}

int socket_connect(int socket, const struct addrinfo *address)
{
    int error = error_if(connect((SOCKET)socket, address->ai_addr, (int)address->ai_addrlen));
    return error == SOCKET_AGAIN ? 0 : error;
}

int socket_error(int socket)
{
    int error = 0, size = sizeof error;
    bool failed = getsockopt((SOCKET)socket, SOL_SOCKET, SO_ERROR, (char *)&error, &size);
    return failed ? WSAGetLastError() : error;
}

/* Not WSAPoll: before Windows 10 of 2020, that never reports a connection that failed. */
bool socket_wait(int socket, enum readiness readiness, int ms)
{
    fd_set ready = {1, {(SOCKET)socket}}, failed = ready;
    struct timeval limit = {ms / 1000, ms % 1000 * 1000};
    return select(0, readiness == READABLE ? &ready : NULL, readiness == WRITABLE ? &ready : NULL,
                  &failed, &limit) != 0;
}

int socket_send(int socket, struct hr_span first, struct hr_span second, size_t *sent)
{
    WSABUF parts[] = {{(ULONG)first.size, (char *)first.data},
                      {(ULONG)second.size, (char *)second.data}};
    DWORD count = 0;
    int error = error_if(WSASend((SOCKET)socket, parts, HR_COUNT(parts), &count, 0, NULL, NULL));
    *sent = error ? 0 : count;
    return error;
}

int socket_receive(int socket, uint8_t *room, size_t size, size_t *received)
{
    int result = recv((SOCKET)socket, (char *)room, (int)size, 0);
    *received = result < 0 ? 0 : (size_t)result;
    return error_if(result < 0);
}
