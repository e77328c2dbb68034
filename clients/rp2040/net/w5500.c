#include "w5500.h"

#include "board/pins.h"
#include "board/spi.h"
#include "w5500_registers.h"

enum {
    SOCKET_BITS = (1 << SOCKETS) - 1,
    MOST_POLLS = 200, /* readings, so that a dead chip cannot stall the drive */
};

static const uint8_t buffer_kibibytes[W5500_SOCKETS] = {
    [TCP_SOCKET] = 8,
    [DHCP_SOCKET] = 4,
    [DNS_SOCKET] = 2,
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void begin_transfer(unsigned block, unsigned address, bool write)
{
    const uint8_t header[] = {(uint8_t)(address >> 8), (uint8_t)address,
                              (uint8_t)W5500_CONTROL(block, (unsigned)write)};
    pin_set(PIN_W5500_SELECT_N, false);
    spi_write(hr_span_of(header, sizeof header));
}

static void write_bytes(unsigned block, unsigned address, struct hr_span bytes)
{
    begin_transfer(block, address, true);
    spi_write(bytes);
    pin_set(PIN_W5500_SELECT_N, true);
}

static void read_bytes(unsigned block, unsigned address, uint8_t *bytes, size_t size)
{
    begin_transfer(block, address, false);
    spi_read(bytes, size);
    pin_set(PIN_W5500_SELECT_N, true);
}

static void write_number(unsigned block, unsigned address, uint32_t value, size_t size)
{
    uint8_t bytes[sizeof value];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    put_u32be(&writer, value);
    write_bytes(block, address, hr_span_of(bytes + sizeof bytes - size, size));
}

static uint8_t read_u8(unsigned block, unsigned address)
{
    uint8_t value;
    read_bytes(block, address, &value, sizeof value);
    return value;
}

static uint16_t read_u16(unsigned block, unsigned address)
{
    uint8_t bytes[sizeof(uint16_t)];
    read_bytes(block, address, bytes, sizeof bytes);
    return hr_u16be_at(hr_span_of(bytes, sizeof bytes), 0);
}

void w5500_start(void)
{
    pin_make_output(PIN_W5500_RESET_N, false);
    pin_make_output(PIN_W5500_SELECT_N, true);
    pin_watch(PIN_W5500_INTERRUPT_N);
    spi_start();
}

void w5500_hold_in_reset(bool held)
{
    pin_set(PIN_W5500_RESET_N, !held);
}

void w5500_configure(const uint8_t mac[MAC_SIZE])
{
    write_bytes(W5500_CREG_BLOCK, SHAR, hr_span_of(mac, MAC_SIZE));
    /* From the last, so that the sizes never add up to more than there is. */
    for (unsigned number = W5500_SOCKETS; number-- > 0;) {
        write_number(W5500_SREG_BLOCK(number), Sn_RXBUF_SIZE, buffer_kibibytes[number], 1);
        write_number(W5500_SREG_BLOCK(number), Sn_TXBUF_SIZE, buffer_kibibytes[number], 1);
    }
    write_number(W5500_CREG_BLOCK, SIMR, SOCKET_BITS, 1);
}

bool w5500_is_configured(void)
{
    return read_u8(W5500_CREG_BLOCK, VERSIONR) == W5500_VERSION &&
           read_u8(W5500_CREG_BLOCK, SIMR) == SOCKET_BITS;
}

bool w5500_has_cable(void)
{
    return read_u8(W5500_CREG_BLOCK, PHYCFGR) & PHYCFGR_LNK_ON;
}

void w5500_set_host(struct ip_host host)
{
    write_number(W5500_CREG_BLOCK, GAR, host.gateway, IP_SIZE);
    write_number(W5500_CREG_BLOCK, SUBR, host.netmask, IP_SIZE);
    write_number(W5500_CREG_BLOCK, SIPR, host.address, IP_SIZE);
}

bool w5500_wants_attention(void)
{
    return !pin_get(PIN_W5500_INTERRUPT_N);
}

static unsigned registers(const struct socket *socket)
{
    return W5500_SREG_BLOCK((unsigned)socket->number);
}

/* After a SEND or RECV that was not taken, the chip and the driver differ on what has moved. */
static void command(struct socket *socket, unsigned code)
{
    write_number(registers(socket), Sn_CR, code, 1);
    for (int i = 0; i < MOST_POLLS; i++) {
        if (read_u8(registers(socket), Sn_CR) == 0)
            return;
    }
    socket->broken = true;
}

/* A count may change between its two bytes, so only two equal readings are believed. */
static size_t read_count(const struct socket *socket, unsigned address)
{
    uint16_t count = read_u16(registers(socket), address);
    for (int i = 0; i < MOST_POLLS; i++) {
        uint16_t before = count;
        count = read_u16(registers(socket), address);
        if (count == before)
            return count;
    }
    return 0;
}

void socket_refresh(struct socket *socket)
{
    uint8_t events = read_u8(registers(socket), Sn_IR);
    if (events)
        write_number(registers(socket), Sn_IR, events, 1);
    if (events & (Sn_IR_SENDOK | Sn_IR_TIMEOUT))
        socket->sending = false;
    socket->sent |= (events & Sn_IR_SENDOK) != 0;
    socket->status = read_u8(registers(socket), Sn_SR);
    socket->readable = socket->status != SOCK_CLOSED;
}

void socket_close(struct socket *socket)
{
    socket->broken = false;
    command(socket, Sn_CR_CLOSE);
    for (int i = 0; i < MOST_POLLS && socket->status != SOCK_CLOSED; i++)
        socket_refresh(socket);
    socket->sending = false;
}

/* It must be closed. */
static void open_socket(struct socket *socket, unsigned mode, uint16_t own_port)
{
    write_number(registers(socket), Sn_MR, mode, 1);
    write_number(registers(socket), Sn_PORT, own_port, sizeof own_port);
    command(socket, Sn_CR_OPEN);
    for (int i = 0; i < MOST_POLLS && socket->status == SOCK_CLOSED; i++)
        socket_refresh(socket);
}

static void set_peer(const struct socket *socket, uint32_t address, uint16_t port)
{
    write_number(registers(socket), Sn_DIPR, address, IP_SIZE);
    write_number(registers(socket), Sn_DPORT, port, sizeof port);
}

/* The chip wraps these pointers around its buffers by itself. */
static void transmit(struct socket *socket, struct hr_span bytes)
{
    uint16_t at = read_u16(registers(socket), Sn_TX_WR);
    write_bytes(W5500_TXBUF_BLOCK((unsigned)socket->number), at, bytes);
    write_number(registers(socket), Sn_TX_WR, at + bytes.size, sizeof at);
    command(socket, Sn_CR_SEND);
    socket->sending = true;
    socket->sent = false;
}

static void take(struct socket *socket, uint8_t *buffer, size_t size)
{
    if (size == 0)
        return;
    uint16_t at = read_u16(registers(socket), Sn_RX_RD);
    if (buffer)
        read_bytes(W5500_RXBUF_BLOCK((unsigned)socket->number), at, buffer, size);
    write_number(registers(socket), Sn_RX_RD, at + size, sizeof at);
    command(socket, Sn_CR_RECV);
}

static size_t count_received(struct socket *socket)
{
    size_t size = socket->readable ? read_count(socket, Sn_RX_RSR) : 0;
    socket->readable = size > 0;
    return size;
}

void tcp_connect(struct socket *socket, uint16_t own_port, uint32_t address, uint16_t port)
{
    socket_close(socket);
    open_socket(socket, Sn_MR_TCP | Sn_MR_ND, own_port);
    set_peer(socket, address, port);
    command(socket, Sn_CR_CONNECT);
}

bool tcp_is_connected(const struct socket *socket)
{
    return socket->status == SOCK_ESTABLISHED && !socket->broken;
}

bool tcp_has_ended(const struct socket *socket)
{
    return socket->broken || socket->status == SOCK_CLOSED ||
           (socket->status == SOCK_CLOSE_WAIT && !socket->readable);
}

size_t tcp_send(struct socket *socket, struct hr_span bytes)
{
    if (bytes.size == 0 || socket->sending || !tcp_is_connected(socket))
        return 0;
    bytes.size = smaller(bytes.size, read_count(socket, Sn_TX_FSR));
    if (bytes.size > 0)
        transmit(socket, bytes);
    return bytes.size;
}

size_t tcp_receive(struct socket *socket, uint8_t *buffer, size_t capacity)
{
    size_t size = smaller(count_received(socket), capacity);
    if (size == 0)
        return 0;
    take(socket, buffer, size);
    /* SPI reports no errors: a chip that was reset meanwhile has given bytes that mean nothing. */
    uint8_t status = read_u8(registers(socket), Sn_SR);
    socket->broken |= status != SOCK_ESTABLISHED && status != SOCK_CLOSE_WAIT;
    return socket->broken ? 0 : size;
}

static bool is_multicast(uint32_t address)
{
    return address >> 28 == 0xE;
}

/* The chip joins a group as the socket opens, and must be told its Ethernet address (RFC 1112). */
static void open_for_group(struct socket *socket, uint16_t own_port, uint32_t group, uint16_t port)
{
    const uint8_t mac[MAC_SIZE] = {
        0x01, 0x00, 0x5E, group >> 16 & 0x7F, (uint8_t)(group >> 8), (uint8_t)group};
    socket_close(socket);
    write_bytes(registers(socket), Sn_DHAR, hr_span_of(mac, sizeof mac));
    set_peer(socket, group, port);
    open_socket(socket, Sn_MR_UDP | Sn_MR_MULTI, own_port);
}

void udp_send(struct socket *socket, uint16_t own_port, uint32_t address, uint16_t port,
              struct hr_span datagram)
{
    if (is_multicast(address)) {
        open_for_group(socket, own_port, address, port);
    } else {
        socket_close(socket);
        open_socket(socket, Sn_MR_UDP, own_port);
        set_peer(socket, address, port);
    }
    transmit(socket, datagram);
}

size_t udp_receive(struct socket *socket, uint8_t *buffer, size_t capacity)
{
    uint8_t header[W5500_UDP_HEADER_SIZE];
    if (count_received(socket) < sizeof header)
        return 0;
    take(socket, header, sizeof header);
    size_t size = hr_u16be_at(hr_span_of(header, sizeof header), IP_SIZE + sizeof(uint16_t));
    size_t kept = smaller(size, capacity);
    take(socket, buffer, kept);
    take(socket, NULL, size - kept);
    return kept;
}
