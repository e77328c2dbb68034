/* The W5500's registers, as far as the bridge uses them, under the names in WIZnet's w5500.h. */
#ifndef HUBRING_W5500_REGISTERS_H
#define HUBRING_W5500_REGISTERS_H

/* A transfer is a big-endian address, a control byte and data. Numbers are big-endian too. */
#define W5500_CONTROL(block, write) ((block) << 3 | (write) << 2)
#define W5500_CREG_BLOCK 0
#define W5500_SREG_BLOCK(socket) (1 + 4 * (socket))
#define W5500_TXBUF_BLOCK(socket) (2 + 4 * (socket))
#define W5500_RXBUF_BLOCK(socket) (3 + 4 * (socket))

enum {
    W5500_SOCKETS = 8,
    W5500_VERSION = 0x04,
    W5500_UDP_HEADER_SIZE = 8, /* before each datagram received: address, port and length */
};

enum w5500_common_register {
    GAR = 0x01,  /* 4 bytes */
    SUBR = 0x05, /* 4 */
    SHAR = 0x09, /* 6 */
    SIPR = 0x0F, /* 4 */
    SIMR = 0x18, /* a bit for each socket that may pull the interrupt line */
    PHYCFGR = 0x2E,
    VERSIONR = 0x39,
};

enum w5500_socket_register {
    Sn_MR = 0x00,
    Sn_CR = 0x01,
    Sn_IR = 0x02, /* writing a 1 clears that bit */
    Sn_SR = 0x03,
    Sn_PORT = 0x04,       /* 2 bytes */
    Sn_DHAR = 0x06,       /* 6 */
    Sn_DIPR = 0x0C,       /* 4 */
    Sn_DPORT = 0x10,      /* 2 */
    Sn_RXBUF_SIZE = 0x1E, /* in KiB, of 16 for all the sockets */
    Sn_TXBUF_SIZE = 0x1F,
    Sn_TX_FSR = 0x20, /* 2 bytes, as are the rest */
    Sn_TX_WR = 0x24,
    Sn_RX_RSR = 0x26,
    Sn_RX_RD = 0x28,
};

enum w5500_value {
    PHYCFGR_LNK_ON = 0x01,

    Sn_MR_TCP = 0x01,
    Sn_MR_UDP = 0x02,
    Sn_MR_ND = 0x20, /* no delayed acknowledgements */
    Sn_MR_MULTI = 0x80,

    Sn_CR_OPEN = 0x01,
    Sn_CR_CONNECT = 0x04,
    Sn_CR_CLOSE = 0x10,
    Sn_CR_SEND = 0x20,
    Sn_CR_RECV = 0x40,

    Sn_IR_TIMEOUT = 0x08,
    Sn_IR_SENDOK = 0x10,

    SOCK_CLOSED = 0x00,
    SOCK_ESTABLISHED = 0x17,
    SOCK_CLOSE_WAIT = 0x1C,
};

#endif
