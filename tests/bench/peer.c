#include "peer.h"

#include <unistd.h>

#include "laser.h"

enum {
    SECTOR = HR_LASER_DATA_SIZE,
    FIRST_SECTOR = 2 * HR_LASER_SECTORS,
    SECTORS = HR_LASER_TRACKS * HR_LASER_SECTORS - FIRST_SECTOR,
    READ_SIZE = 16 * 1024,

    NBD_GREETING_SIZE = 18,
    NBD_EXPORT_SIZE = 10,
    NBD_REPLY_SIZE = 16,
    NBD_REQUEST_MAGIC = 0x25609513,
    NBD_FLAG_FUA = 1,

    WEBSOCKET_BINARY = 0x82,
    WEBSOCKET_MASKED = 0x80,
    WEBSOCKET_LONG = 126,
};

/* The next bytes from the server, which last until the next call. */
static struct hr_span take(struct peer *peer, size_t size)
{
    while (peer->input.size - peer->used < size) {
        hr_drop(&peer->input, peer->used);
        peer->used = 0;
        ssize_t got = read(peer->socket, hr_reserve(&peer->input, READ_SIZE), READ_SIZE);
        if (got <= 0)
            die("the server hung up");
        peer->input.size -= READ_SIZE - (size_t)got;
    }
    peer->used += size;
    return hr_span_of(peer->input.data + peer->used - size, size);
}

static void transmit(struct peer *peer)
{
    if (write(peer->socket, peer->request.data, peer->request.size) != (ssize_t)peer->request.size)
        die("cannot send");
    peer->request.size = 0;
}

static void put_u32be(struct hr_writer *out, uint32_t value)
{
    hr_put_u16be(out, (uint16_t)(value >> 16));
    hr_put_u16be(out, (uint16_t)value);
}

static void put_random_sector(struct peer *peer)
{
    for (size_t i = 0; i < SECTOR / sizeof peer->random; i++)
        hr_put_u64(&peer->request, next_random(&peer->random));
}

/*
 * The wire protocol. In a WebSocket it is one short frame a message, which is all that is measured.
 */

static size_t begin_request(struct peer *peer, uint8_t op)
{
    if (peer->protocol == WIRE_IN_WEBSOCKET) {
        hr_put_u8(&peer->request, WEBSOCKET_BINARY);
        hr_put_u8(&peer->request, WEBSOCKET_MASKED);
        hr_put_u32(&peer->request, (uint32_t)next_random(&peer->random));
    }
    return hr_begin_frame(&peer->request, (struct hr_header){.op = op, .handle = peer->handle});
}

static void end_request(struct peer *peer, size_t start)
{
    hr_end_frame(&peer->request, start);
    if (peer->protocol != WIRE_IN_WEBSOCKET)
        return;
    uint8_t *frame = peer->request.data + start, *mask = frame - 4;
    size_t size = peer->request.size - start;
    mask[-1] |= (uint8_t)size;
    for (size_t i = 0; i < size; i++)
        frame[i] ^= mask[i % 4];
}

static struct hr_header take_reply(struct peer *peer)
{
    for (;;) {
        if (peer->protocol == WIRE_IN_WEBSOCKET && hr_u8_at(take(peer, 2), 1) == WEBSOCKET_LONG)
            take(peer, 2);
        struct hr_reader in = hr_reader_at(take(peer, HR_HEADER_SIZE), 0);
        struct hr_header header = hr_get_header(&in);
        struct hr_span payload = take(peer, header.length);
        if (header.status != HR_OK)
            die("op %02X was refused: %.*s", header.op, (int)payload.size, payload.data);
        if (header.op != HR_EVENT)
            return header;
    }
}

static struct hr_header call(struct peer *peer, size_t start)
{
    end_request(peer, start);
    transmit(peer);
    return take_reply(peer);
}

void peer_open(struct peer *peer, uint64_t disk, enum hr_mode mode)
{
    size_t start = begin_request(peer, HR_OPEN);
    hr_put_open(&peer->request, &(struct hr_open){.mode = (uint8_t)mode, .disk = disk});
    peer->handle = call(peer, start).handle;
}

void peer_close(struct peer *peer)
{
    call(peer, begin_request(peer, HR_CLOSE));
    peer->handle = 0;
}

static void upgrade(struct peer *peer)
{
    hr_put_span(&peer->request,
                hr_span_of_text("GET /wire HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\n"
                                "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
                                "Sec-WebSocket-Protocol: " HR_SUBPROTOCOL "\r\n\r\n"));
    transmit(peer);
    for (uint32_t last = 0; last != UINT32_C(0x0D0A0D0A);)
        last = last << 8 | take(peer, 1).data[0];
}

static void negotiate_nbd(struct peer *peer)
{
    take(peer, NBD_GREETING_SIZE);
    put_u32be(&peer->request, 3); /* fixed newstyle, and no padding */
    hr_put_span(&peer->request, hr_span_of_text("IHAVEOPT"));
    put_u32be(&peer->request, 1); /* the export with... */
    put_u32be(&peer->request, 0); /* ...the empty name */
    transmit(peer);
    take(peer, NBD_EXPORT_SIZE);
}

struct peer peer_connect(const struct server *server, enum protocol protocol, const char *name)
{
    struct peer peer = {
        .protocol = protocol,
        .socket = dial(protocol == WIRE_IN_WEBSOCKET ? server->http_port : server->port),
        .random = (uint64_t)(now() * 1e9) | 1,
        .request = buffer_new(),
        .input = buffer_new(),
    };
    if (peer.socket < 0)
        die("cannot connect");
    if (protocol == NBD)
        negotiate_nbd(&peer);
    if (protocol == WIRE_IN_WEBSOCKET)
        upgrade(&peer);
    if (protocol == WIRE || protocol == WIRE_IN_WEBSOCKET) {
        size_t start = begin_request(&peer, HR_HELLO);
        hr_put_hello(&peer.request, &(struct hr_hello){.version = HR_VERSION,
                                                       .instance = peer.random,
                                                       .client = hr_span_of_text(name)});
        call(&peer, start);
    }
    return peer;
}

void peer_disconnect(struct peer *peer)
{
    close(peer->socket);
    buffer_free(&peer->request);
    buffer_free(&peer->input);
}

static void put_request(struct peer *peer, bool writes)
{
    unsigned n = FIRST_SECTOR + (unsigned)(next_random(&peer->random) % SECTORS);
    struct hr_writer *out = &peer->request;
    if (peer->protocol == ECHO) {
        hr_put_fill(out, 0, SECTOR);
    } else if (peer->protocol == NBD) {
        put_u32be(out, NBD_REQUEST_MAGIC);
        hr_put_u16be(out, writes ? NBD_FLAG_FUA : 0);
        hr_put_u16be(out, writes);
        hr_put_u64(out, peer->random); /* a cookie */
        put_u32be(out, 0);
        put_u32be(out, n * SECTOR);
        put_u32be(out, SECTOR);
        if (writes)
            put_random_sector(peer);
    } else {
        size_t start = begin_request(peer, writes ? HR_WRITE : HR_READ);
        hr_put_address(out, (struct hr_address){HR_BY_ID, (uint8_t)(n / HR_LASER_SECTORS), 0,
                                                (uint16_t)(n % HR_LASER_SECTORS)});
        if (writes) {
            hr_put_u8(out, HR_MARK_KEEP);
            put_random_sector(peer);
        }
        end_request(peer, start);
    }
}

static void exchange(struct peer *peer, bool writes, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        put_request(peer, writes);
    transmit(peer);
    for (unsigned i = 0; i < count; i++) {
        if (peer->protocol == ECHO)
            take(peer, SECTOR);
        else if (peer->protocol != NBD)
            take_reply(peer);
        else if (hr_u32_at(take(peer, NBD_REPLY_SIZE + (writes ? 0 : SECTOR)), 4) != 0)
            die("nbdkit refused a request");
    }
}

void peer_read(struct peer *peer, unsigned count)
{
    exchange(peer, false, count);
}

void peer_write(struct peer *peer, unsigned count)
{
    exchange(peer, true, count);
}
