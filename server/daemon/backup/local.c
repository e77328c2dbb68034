#include "local.h"

#include <string.h>
#include <unistd.h>

#include "text.h"

struct path local_secret_path(const char *database)
{
    return path_of("%s.backup-key", path_target(database).text);
}

struct sockaddr_un local_address(const struct local_secret *secret)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    char *name = address.sun_path + 1; /* a NUL at the start makes it abstract */
    text_hex(stpcpy(name, "hubringd-"), hr_span_of(secret->name, sizeof secret->name));
    return address;
}

bool local_peer_is_same_user(int connection)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}

bool local_send(int connection, const void *bytes, size_t size)
{
    return send(connection, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

bool local_receive(int connection, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(connection, (uint8_t *)bytes + done, size - done, 0);
        if (got <= 0)
            return false;
        done += (size_t)got;
    }
    return true;
}
