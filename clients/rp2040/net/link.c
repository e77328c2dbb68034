#include "link.h"

#include "board/board.h"
#include "board/log.h"

#include <string.h>

enum {
    FIRST_BACK_OFF = SECOND / 4,
    LONGEST_BACK_OFF = 8 * SECOND,
    PING_AFTER = 5 * SECOND, /* of silence */
    GIVE_UP_AFTER = 15 * SECOND,
};

void link_start(struct link *link, struct network *network, uint16_t systems,
                struct link_listener listener)
{
    link->state = LINK_DOWN;
    link->systems = systems;
    link->network = network;
    link->server = network->settings->server;
    link->listener = listener;
    link->back_off = FIRST_BACK_OFF;
    link->instance = board_random();
    link->instance = link->instance << 32 | board_random();
}

bool link_can_send(const struct link *link)
{
    return link->state == LINK_READY &&
           link->output.capacity - link->output.size >= LINK_LARGEST_REQUEST;
}

struct hr_writer *link_begin(struct link *link, struct hr_header header)
{
    link->request_start = hr_begin_frame(&link->output, header);
    return &link->output;
}

void link_end(struct link *link)
{
    hr_end_frame(&link->output, link->request_start);
}

static void back_off(struct link *link, uint64_t now)
{
    link->was_ready = link->state == LINK_READY;
    link->state = LINK_DOWN;
    link->connect_at = now + link->back_off;
    if (link->back_off < LONGEST_BACK_OFF)
        link->back_off *= 2;
}

static void hang_up(struct link *link, uint64_t now, const char *why)
{
    log_line("server " IP_FORMAT ":%u: %s", IP_TEXT(link->server), link->network->settings->port,
             why);
    if (link->network->state >= NETWORK_NO_CABLE)
        socket_close(&link->network->tcp);
    if (link->state == LINK_READY)
        link->listener.lost(link->listener.context);
    back_off(link, now);
}

/* From a new port each time, since the server may still hold the connection before. */
static void dial(struct link *link, uint64_t now)
{
    tcp_connect(&link->network->tcp, network_random_port(), link->server,
                link->network->settings->port);
    link->state = LINK_CONNECTING;
    link->heard_at = now;
    link->received = 0;
    link->output = hr_writer_at(link->output_bytes, sizeof link->output_bytes, 0);
}

static void find_server(struct link *link, uint64_t now)
{
    if (link->was_ready || link->network->settings->server_name.size == 0) {
        dial(link, now);
        return;
    }
    network_look_up(link->network);
    link->state = LINK_LOOKING_UP;
}

/* A name that is not found leaves the last address, as the server may outlive its name server. */
static void finish_look_up(struct link *link, uint64_t now)
{
    const struct dns *dns = &link->network->dns;
    if (dns->state == DNS_FOUND) {
        link->server = dns->address;
        log_line("%.*s is " IP_FORMAT, SPAN_TEXT(dns->name), IP_TEXT(link->server));
    } else {
        log_line("cannot find %.*s%s", SPAN_TEXT(dns->name),
                 dns->place_count ? "" : ": there is no name server");
        link->refused = false;
    }
    if (link->server == SERVER_BY_NAME_ALONE)
        back_off(link, now);
    else
        dial(link, now);
}

static bool has_token(const struct link *link)
{
    return link->network->settings->token.size > 0;
}

/* The token itself is never sent, whatever the server says. */
static void greet(struct link *link)
{
    const struct bridge_settings *settings = link->network->settings;
    struct hr_hello hello = {HR_VERSION, link->instance, settings->name, settings->token,
                             link->systems};
    uint8_t proof[HR_MAX_STR];
    if (has_token(link))
        hr_prove(&link->challenge, &hello, proof, link->signature);
    hello.token.data = proof;
    hr_put_hello(link_begin(link, (struct hr_header){.op = HR_HELLO}), &hello);
    link_end(link);
    link->state = LINK_GREETING;
}

static void challenge(struct link *link)
{
    struct hr_writer nonce = hr_writer_at(link->challenge.client_nonce, HR_NONCE_SIZE, 0);
    while (nonce.size < HR_NONCE_SIZE)
        hr_put_u32(&nonce, board_random());
    hr_put_span(link_begin(link, (struct hr_header){.op = HR_CHALLENGE}), hr_written(&nonce));
    link_end(link);
    link->state = LINK_CHALLENGING;
}

static void fail_sign_in(struct link *link, uint64_t now, const char *why)
{
    link->refused = true;
    hang_up(link, now, why);
}

static void take_refusal(struct link *link, const struct frame *frame, uint64_t now)
{
    bool too_old = frame->header.op == HR_CHALLENGE && frame->header.status == HR_BAD_REQUEST;
    log_line("%s: %.*s", hr_status_name(frame->header.status), SPAN_TEXT(frame->payload));
    fail_sign_in(link, now,
                 too_old ? "is too old to sign in to by challenge" : "refused this bridge");
}

static void take_challenge(struct link *link, const struct frame *frame, uint64_t now)
{
    if (frame->payload.size < HR_NONCE_SIZE) {
        hang_up(link, now, "does not speak the wire protocol");
        return;
    }
    memcpy(link->challenge.server_nonce, frame->payload.data, HR_NONCE_SIZE);
    greet(link);
}

static void take_greeting(struct link *link, const struct frame *frame, uint64_t now)
{
    struct hr_reader reader = hr_reader_at(frame->payload, 0);
    struct hr_welcome welcome = hr_get_welcome(&reader);
    if (has_token(link) && !hr_hash_equal(hr_get_str(&reader), link->signature)) {
        fail_sign_in(link, now, "does not know this bridge's token");
        return;
    }
    log_line("connected as %.*s", SPAN_TEXT(link->network->settings->name));
    link->refused = false;
    link->epoch = welcome.identity.epoch;
    link->state = LINK_READY;
    link->back_off = FIRST_BACK_OFF;
}

static struct hr_header header_in(const struct link *link)
{
    struct hr_reader reader = hr_reader_at(hr_span_of(link->input, HR_HEADER_SIZE), 0);
    return hr_get_header(&reader);
}

static size_t frame_size(const struct link *link)
{
    return HR_HEADER_SIZE + (link->received < HR_HEADER_SIZE ? 0 : header_in(link).length);
}

static void take_frame(struct link *link, uint64_t now)
{
    struct frame frame = {header_in(link), {link->input + HR_HEADER_SIZE, LINK_LARGEST_PAYLOAD}};
    if (frame.header.length < frame.payload.size)
        frame.payload.size = frame.header.length;
    link->received = 0;
    if (link->state != LINK_READY && frame.header.status != HR_OK)
        take_refusal(link, &frame, now);
    else if (link->state == LINK_CHALLENGING)
        take_challenge(link, &frame, now);
    else if (link->state == LINK_GREETING)
        take_greeting(link, &frame, now);
    else if (frame.header.op != HR_PING)
        link->listener.received(link->listener.context, &frame);
}

static size_t receive_part(struct link *link)
{
    size_t end = frame_size(link);
    if (link->received >= sizeof link->input)
        return tcp_receive(&link->network->tcp, NULL, end - link->received);
    if (end > sizeof link->input)
        end = sizeof link->input;
    return tcp_receive(&link->network->tcp, link->input + link->received, end - link->received);
}

static bool is_hubring(const struct link *link)
{
    struct hr_header header = header_in(link);
    /* A server that turns the connection away does so as if to a HELLO. */
    bool expected = header.op == (link->state == LINK_CHALLENGING ? HR_CHALLENGE : HR_HELLO) ||
                    (header.op == HR_HELLO && header.status != HR_OK);
    return header.length <= HR_MAX_PAYLOAD && (link->state == LINK_READY || expected);
}

static bool receive(struct link *link, uint64_t now)
{
    size_t size = link->network->tcp.readable ? receive_part(link) : 0;
    if (size == 0)
        return false;
    link->received += size;
    link->heard_at = now;
    link->pinged = false;
    if (link->received == HR_HEADER_SIZE && !is_hubring(link))
        hang_up(link, now, "does not speak the wire protocol");
    else if (link->received == frame_size(link))
        take_frame(link, now);
    return true;
}

static bool send(struct link *link, uint64_t now)
{
    if (now - link->heard_at >= PING_AFTER && !link->pinged && link_can_send(link)) {
        link_begin(link, (struct hr_header){.op = HR_PING});
        link_end(link);
        link->pinged = true;
    }
    size_t size = tcp_send(&link->network->tcp, hr_written(&link->output));
    if (size > 0)
        hr_drop(&link->output, size);
    return size > 0;
}

/* Why the connection is of no more use, or NULL. */
static const char *fault(const struct link *link, uint64_t now)
{
    if (link->network->state != NETWORK_UP)
        return "the network is down";
    if (tcp_has_ended(&link->network->tcp))
        return link->state == LINK_CONNECTING ? "cannot connect" : "the connection ended";
    return now - link->heard_at >= GIVE_UP_AFTER ? "does not answer" : NULL;
}

bool link_poll(struct link *link, uint64_t now)
{
    if (link->state == LINK_DOWN) {
        if (link->network->state == NETWORK_UP && now >= link->connect_at)
            find_server(link, now);
        return false;
    }
    if (link->state == LINK_LOOKING_UP) {
        if (link->network->state != NETWORK_UP)
            back_off(link, now);
        else if (link->network->dns.state != DNS_ASKING)
            finish_look_up(link, now);
        return false;
    }
    const char *why = fault(link, now);
    if (why) {
        link->refused &= link->state != LINK_CONNECTING;
        hang_up(link, now, why);
        return false;
    }
    if (link->state == LINK_CONNECTING) {
        if (!tcp_is_connected(&link->network->tcp))
            return false;
        (has_token(link) ? challenge : greet)(link);
    }
    bool sent = send(link, now);
    return receive(link, now) || sent;
}
