#include "link.h"

#include "board/board.h"
#include "board/log.h"

enum {
    FIRST_BACK_OFF = SECOND / 4,
    LONGEST_BACK_OFF = 8 * SECOND,
    PING_AFTER = 5 * SECOND, /* of silence */
    GIVE_UP_AFTER = 15 * SECOND,
    DYNAMIC_PORTS = 0xC000, /* and all above */
};

void link_start(struct link *link, struct network *network, struct link_listener listener)
{
    link->state = LINK_DOWN;
    link->network = network;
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

static void hang_up(struct link *link, uint64_t now, const char *why)
{
    const struct bridge_settings *settings = link->network->settings;
    log_line("server " IP_FORMAT ":%u: %s", IP_TEXT(settings->server), settings->port, why);
    if (link->network->state >= NETWORK_NO_CABLE)
        socket_close(&link->network->tcp);
    if (link->state == LINK_READY)
        link->listener.lost(link->listener.context);
    link->state = LINK_DOWN;
    link->connect_at = now + link->back_off;
    if (link->back_off < LONGEST_BACK_OFF)
        link->back_off *= 2;
}

/* From a new port each time, since the server may still hold the connection before. */
static void dial(struct link *link, uint64_t now)
{
    const struct bridge_settings *settings = link->network->settings;
    uint16_t own_port = (uint16_t)(board_random() | DYNAMIC_PORTS);
    tcp_connect(&link->network->tcp, own_port, settings->server, settings->port);
    link->state = LINK_CONNECTING;
    link->heard_at = now;
    link->received = 0;
    link->output = hr_writer_at(link->output_bytes, sizeof link->output_bytes, 0);
}

static void greet(struct link *link)
{
    const struct bridge_settings *settings = link->network->settings;
    struct hr_hello hello = {HR_VERSION, link->instance, settings->name, settings->token};
    hr_put_hello(link_begin(link, (struct hr_header){.op = HR_HELLO}), &hello);
    link_end(link);
    link->state = LINK_GREETING;
}

static void take_greeting(struct link *link, const struct frame *frame, uint64_t now)
{
    link->refused = frame->header.status != HR_OK;
    if (link->refused) {
        log_line("%s: %.*s", hr_status_name(frame->header.status), SPAN_TEXT(frame->payload));
        hang_up(link, now, "refused this bridge");
        return;
    }
    log_line("connected as %.*s", SPAN_TEXT(link->network->settings->name));
    struct hr_reader reader = hr_reader_at(frame->payload, 0);
    link->epoch = hr_get_welcome(&reader).identity.epoch;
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
    if (link->state == LINK_GREETING)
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
    return header.length <= HR_MAX_PAYLOAD && (link->state == LINK_READY || header.op == HR_HELLO);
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
            dial(link, now);
        return false;
    }
    const char *why = fault(link, now);
    if (why) {
        link->refused &= link->state != LINK_CONNECTING;
        hang_up(link, now, why);
        return false;
    }
    if (link->state == LINK_CONNECTING && tcp_is_connected(&link->network->tcp))
        greet(link);
    bool sent = send(link, now);
    return receive(link, now) || sent;
}
