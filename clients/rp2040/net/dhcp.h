/* A DHCP client (RFC 2131) that does no I/O. Times are in milliseconds. */
#ifndef HUBRING_DHCP_H
#define HUBRING_DHCP_H

#include "uf2/ip.h"

enum {
    DHCP_SERVER_PORT = 67,
    DHCP_CLIENT_PORT = 68,
    DHCP_MESSAGE_SIZE = 576, /* the most that a server may send unasked */
};

enum dhcp_state {
    DHCP_SELECTING,
    DHCP_REQUESTING,
    DHCP_CHECKING, /* whether another host has the address */
    DHCP_DECLINING,
    DHCP_BOUND, /* also while it renews the lease */
};

struct dhcp {
    struct ip_host host; /* all 0 while there is no lease */

    enum dhcp_state state;
    uint8_t mac[MAC_SIZE];
    struct hr_span name;
    struct ip_host offered;
    uint32_t transaction, server;
    unsigned tries;
    uint64_t sent_at, send_at, renew_at, rebind_at, expire_at;
};

/* `name` must outlast the client. */
void dhcp_start(struct dhcp *dhcp, const uint8_t mac[MAC_SIZE], struct hr_span name,
                uint32_t random);
/*
 * Lets time pass. If a message is due, writes it and gives the address to send it to; else 0.
 * In DHCP_CHECKING it is one that means nothing, to the offered address: see dhcp_clash.
 */
uint32_t dhcp_poll(struct dhcp *dhcp, uint64_t now, struct hr_writer *message);
/* Takes any datagram that came to the client's port. */
void dhcp_take(struct dhcp *dhcp, struct hr_span message);
/* In DHCP_CHECKING: a host has answered ARP for the offered address. */
void dhcp_clash(struct dhcp *dhcp);

#endif
