#include "peer.h"

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>

#include "bytes.h"

enum {
    MAX_UNSENT = 64 * 1024, /* in the kernel, so that a peer that never reads soon stops costing */

    /* A silent peer is probed, and given up once it has not answered for DEAD_SECONDS. */
    PROBE_AFTER_SECONDS = 10,
    PROBE_EVERY_SECONDS = 5,
    DEAD_SECONDS = 25,  /* half the promise, as a reply to a dead peer starts it afresh */
    MAX_UNANSWERED = 2, /* probes of a full peer, which come up to two minutes apart */
};

void peer_tune(int descriptor)
{
    static const struct {
        int level, name, value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},
        {IPPROTO_TCP, TCP_NOTSENT_LOWAT, MAX_UNSENT},
        {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, PROBE_AFTER_SECONDS},
        {IPPROTO_TCP, TCP_KEEPINTVL, PROBE_EVERY_SECONDS},
        {IPPROTO_TCP, TCP_USER_TIMEOUT, DEAD_SECONDS * 1000},
    };
    for (size_t i = 0; i < HR_COUNT(options); i++)
        setsockopt(descriptor, options[i].level, options[i].name, &options[i].value, sizeof(int));
}

static bool is_full_and_alive(int descriptor)
{
    int unsent;
    struct tcp_info info;
    return ioctl(descriptor, SIOCOUTQNSD, &unsent) == 0 && unsent > 0 &&
           getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) == 0 &&
           (info.tcpi_unacked == 0 ? info.tcpi_probes <= MAX_UNANSWERED
                                   : info.tcpi_last_ack_recv < DEAD_SECONDS * 1000);
}

void peer_watch(int descriptor, bool *is_full)
{
    if (is_full_and_alive(descriptor) == *is_full)
        return;
    *is_full = !*is_full;
    int timeout = *is_full ? 0 : DEAD_SECONDS * 1000;
    setsockopt(descriptor, IPPROTO_TCP, TCP_USER_TIMEOUT, &timeout, sizeof timeout);
}
