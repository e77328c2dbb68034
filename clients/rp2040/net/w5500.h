/* The W5500, with one TCP and two UDP sockets. No call waits for the network. */
#ifndef HUBRING_W5500_H
#define HUBRING_W5500_H

#include "uf2/ip.h"

enum socket_number {
    TCP_SOCKET,
    DHCP_SOCKET,
    DNS_SOCKET,
    SOCKETS,
};

/* What socket_refresh last learnt, so that an idle socket costs no SPI traffic. */
struct socket {
    enum socket_number number;
    uint8_t status;
    bool sending;  /* the chip takes one SEND at a time */
    bool sent;     /* the last SEND went out, which it does only to a host that answers ARP */
    bool readable; /* perhaps */
    bool broken;   /* the chip has failed it, so nothing counts until it is closed */
};

/* Sets up the pins, and holds the chip in reset. */
void w5500_start(void);
void w5500_hold_in_reset(bool held);
/* Some time after the reset has ended. */
void w5500_configure(const uint8_t mac[MAC_SIZE]);
/* False if no chip answers, or if it has been reset since it was configured. */
bool w5500_is_configured(void);
bool w5500_has_cable(void);
void w5500_set_host(struct ip_host host);
/* True while a socket has something for socket_refresh to find. */
bool w5500_wants_attention(void);

void socket_refresh(struct socket *socket);
void socket_close(struct socket *socket);

void tcp_connect(struct socket *socket, uint16_t own_port, uint32_t address, uint16_t port);
bool tcp_is_connected(const struct socket *socket);
/* True once it has failed or been closed, and all that came before has been read. */
bool tcp_has_ended(const struct socket *socket);
/* Both give how many bytes they moved, which may be none. With no buffer, the bytes are skipped. */
size_t tcp_send(struct socket *socket, struct hr_span bytes);
size_t tcp_receive(struct socket *socket, uint8_t *buffer, size_t capacity);

/* Opens the socket afresh, which clears out a datagram that never found its way, and sends one. */
void udp_send(struct socket *socket, uint16_t own_port, uint32_t address, uint16_t port,
              struct hr_span datagram);
/* The size of the next datagram, cut to `capacity`, or 0. */
size_t udp_receive(struct socket *socket, uint8_t *buffer, size_t capacity);

#endif
