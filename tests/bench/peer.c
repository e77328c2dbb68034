#include "peer.h"

#include <fcntl.h>
#include <openssl/ssl.h>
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
    WEBSOCKET_HUGE = 127,
};

/* The next bytes from the server, which last until the next call. */
static struct hr_span take_raw(struct peer *peer, size_t size)
{
    while (peer->input.size - peer->used < size) {
        hr_drop(&peer->input, peer->used);
        peer->used = 0;
        uint8_t *room = hr_reserve(&peer->input, READ_SIZE);
        ssize_t got =
            peer->tls ? SSL_read(peer->tls, room, READ_SIZE) : read(peer->socket, room, READ_SIZE);
        if (got <= 0)
            die("the server hung up");
        peer->input.size -= READ_SIZE - (size_t)got;
    }
    peer->used += size;
    return hr_span_of(peer->input.data + peer->used - size, size);
}

/* The same, without a WebSocket's framing. The server sends no frame of 64 KiB or more. */
static struct hr_span take(struct peer *peer, size_t size)
{
    if (peer->protocol != WIRE_IN_WEBSOCKET)
        return take_raw(peer, size);
    peer->payload.size = 0;
    while (peer->payload.size < size) {
        if (!peer->frame_left &&
            (peer->frame_left = hr_u8_at(take_raw(peer, 2), 1)) == WEBSOCKET_LONG)
            peer->frame_left = hr_u16be_at(take_raw(peer, 2), 0);
        size_t lacking = size - peer->payload.size;
        size_t part = lacking < peer->frame_left ? lacking : peer->frame_left;
        hr_put_span(&peer->payload, take_raw(peer, part));
        peer->frame_left -= part;
    }
    return hr_written(&peer->payload);
}

static ssize_t send_some(struct peer *peer, struct hr_span bytes)
{
    return peer->tls ? SSL_write(peer->tls, bytes.data, (int)bytes.size)
                     : write(peer->socket, bytes.data, bytes.size);
}

static void transmit(struct peer *peer)
{
    if (send_some(peer, hr_written(&peer->request)) != (ssize_t)peer->request.size)
        die("cannot send");
    peer->request.size = 0;
}

size_t peer_offer(struct peer *peer, struct hr_span bytes)
{
    fcntl(peer->socket, F_SETFL, O_NONBLOCK);
    if (peer->tls)
        SSL_set_mode(peer->tls, SSL_MODE_ENABLE_PARTIAL_WRITE);
    size_t sent = 0;
    for (ssize_t size = 1; size > 0 && sent<bytes.size; sent += size> 0 ? (size_t)size : 0)
        size = send_some(peer, hr_span_at(bytes, sent, bytes.size - sent));
    return sent;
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

/* The wire protocol. In a WebSocket, what is sent at once is one message. */

void peer_wrap(struct peer *peer, struct hr_writer *bytes)
{
    if (peer->protocol != WIRE_IN_WEBSOCKET)
        return;
    struct hr_writer frame = peer->payload;
    size_t size = bytes->size;
    frame.size = 0;
    hr_put_u8(&frame, WEBSOCKET_BINARY);
    if (size < WEBSOCKET_LONG) {
        hr_put_u8(&frame, (uint8_t)(WEBSOCKET_MASKED | size));
    } else {
        hr_put_u8(&frame, WEBSOCKET_MASKED | WEBSOCKET_HUGE);
        put_u32be(&frame, 0);
        put_u32be(&frame, (uint32_t)size);
    }
    hr_put_u32(&frame, (uint32_t)next_random(&peer->random));
    uint8_t *masked = hr_reserve(&frame, size);
    const uint8_t *mask = masked - 4;
    for (size_t i = 0; i < size; i++)
        masked[i] = bytes->data[i] ^ mask[i % 4];
    peer->payload = *bytes;
    *bytes = frame;
}

static size_t begin_request(struct peer *peer, uint8_t op)
{
    return hr_begin_frame(&peer->request, (struct hr_header){.op = op, .handle = peer->handle});
}

/* Any refusal but `allowed` is unexpected. */
static struct hr_header take_reply(struct peer *peer, enum hr_status allowed)
{
    for (;;) {
        struct hr_reader in = hr_reader_at(take(peer, HR_HEADER_SIZE), 0);
        struct hr_header header = hr_get_header(&in);
        struct hr_span payload = take(peer, header.length);
        if (header.status != HR_OK && header.status != allowed)
            die("op %02X was refused: %.*s", header.op, (int)payload.size, payload.data);
        if (header.op != HR_EVENT)
            return header;
    }
}

enum hr_status peer_reply(struct peer *peer)
{
    return take_reply(peer, HR_TOO_LARGE).status;
}

static struct hr_header call(struct peer *peer, size_t start, enum hr_status allowed)
{
    hr_end_frame(&peer->request, start);
    peer_wrap(peer, &peer->request);
    transmit(peer);
    return take_reply(peer, allowed);
}

size_t peer_call(struct peer *peer, uint8_t op, struct hr_span payload)
{
    size_t start = begin_request(peer, op);
    hr_put_span(&peer->request, payload);
    return call(peer, start, HR_OK).length;
}

bool peer_try_open(struct peer *peer, uint64_t disk, enum hr_mode mode)
{
    size_t start = begin_request(peer, HR_OPEN);
    hr_put_open(&peer->request, &(struct hr_open){.mode = (uint8_t)mode, .disk = disk});
    struct hr_header reply = call(peer, start, HR_TOO_LARGE);
    if (reply.status == HR_OK)
        peer->handle = reply.handle;
    return reply.status == HR_OK;
}

void peer_open(struct peer *peer, uint64_t disk, enum hr_mode mode)
{
    if (!peer_try_open(peer, disk, mode))
        die("the server has no memory for another disk");
}

void peer_close(struct peer *peer)
{
    peer_call(peer, HR_CLOSE, hr_span_of(NULL, 0));
    peer->handle = 0;
}

/* HTTP */

void peer_ask(struct peer *peer, const char *method, const char *path, size_t promised)
{
    char head[512];
    snprintf(head, sizeof head,
             "%s /api/v1%s HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: %zu\r\n%s\r\n", method,
             path, promised, promised ? "Expect: 100-continue\r\n" : "");
    hr_put_span(&peer->request, hr_span_of_text(head));
    transmit(peer);
}

unsigned peer_reply_code(struct peer *peer)
{
    take_raw(peer, sizeof "HTTP/1.1");
    unsigned code = 0;
    for (uint8_t digit; (digit = hr_u8_at(take_raw(peer, 1), 0)) != ' ';)
        code = 10 * code + (unsigned)(digit - '0');
    for (uint32_t last = 0; last != UINT32_C(0x0D0A0D0A);)
        last = last << 8 | hr_u8_at(take_raw(peer, 1), 0);
    return code;
}

static void upgrade(struct peer *peer)
{
    hr_put_span(&peer->request,
                hr_span_of_text("GET /wire HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\n"
                                "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
                                "Sec-WebSocket-Protocol: " HR_SUBPROTOCOL "\r\n\r\n"));
    transmit(peer);
    peer_reply_code(peer);
}

static void start_tls(struct peer *peer)
{
    static SSL_CTX *context;
    context = context ? context : SSL_CTX_new(TLS_client_method());
    peer->tls = SSL_new(context);
    if (!SSL_set_fd(peer->tls, peer->socket) || SSL_connect(peer->tls) != 1)
        die("cannot start TLS");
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
    bool on_http_port = protocol == WIRE_IN_WEBSOCKET || protocol == HTTP;
    struct peer peer = {
        .protocol = protocol,
        .socket = dial(on_http_port ? server->http_port : server->port),
        .random = (uint64_t)(now() * 1e9) | 1,
        .request = buffer_new(),
        .input = buffer_new(),
        .payload = buffer_new(),
    };
    if (peer.socket < 0)
        die("cannot connect");
    if (on_http_port && server->tls)
        start_tls(&peer);
    if (protocol == NBD)
        negotiate_nbd(&peer);
    if (protocol == WIRE_IN_WEBSOCKET)
        upgrade(&peer);
    if (name && (protocol == WIRE || protocol == WIRE_IN_WEBSOCKET)) {
        size_t start = begin_request(&peer, HR_HELLO);
        hr_put_hello(&peer.request, &(struct hr_hello){.version = HR_VERSION,
                                                       .instance = peer.random,
                                                       .client = hr_span_of_text(name)});
        call(&peer, start, HR_OK);
    }
    return peer;
}

void peer_disconnect(struct peer *peer)
{
    SSL_free(peer->tls);
    close(peer->socket);
    buffer_free(&peer->payload);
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
        hr_end_frame(out, start);
    }
}

static void exchange(struct peer *peer, bool writes, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        put_request(peer, writes);
    peer_wrap(peer, &peer->request);
    transmit(peer);
    for (unsigned i = 0; i < count; i++) {
        if (peer->protocol == ECHO)
            take(peer, SECTOR);
        else if (peer->protocol != NBD)
            take_reply(peer, HR_OK);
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
