/* Brings up the W5500, watches its cable, keeps an address on it, and looks up the server. */
#ifndef HUBRING_NETWORK_H
#define HUBRING_NETWORK_H

#include "dhcp.h"
#include "dns.h"
#include "uf2/settings.h"
#include "w5500.h"

enum network_state {
    NETWORK_IN_RESET,
    NETWORK_WAKING,
    NETWORK_NO_CABLE,
    NETWORK_NO_ADDRESS,
    NETWORK_UP,
};

struct network {
    enum network_state state; /* it leaves NETWORK_UP for a poll at least, if the address changes */
    struct socket tcp;        /* for others to use, while it is up */
    struct dns dns;           /* how network_look_up is getting on */

    const struct bridge_settings *settings;
    uint8_t mac[MAC_SIZE];
    uint64_t check_at;
    struct ip_host host;
    struct socket dhcp_socket, dns_socket;
    struct dhcp dhcp;
};

/* `settings` must outlast it. */
void network_start(struct network *network, const struct bridge_settings *settings);
void network_poll(struct network *network, uint64_t now);
/* While it is up: starts to look up the server's name. */
void network_look_up(struct network *network);
/* A port to speak from, which is another each time. */
uint16_t network_random_port(void);

#endif
