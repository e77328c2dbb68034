#include "server.h"

#include <arpa/inet.h>
#include <assert.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <unistd.h>

#include "board/log.h"
#include "mount/mount.h"
#include "testing.h"

enum {
    INBOX_SIZE = 1024 * 1024
};

static struct link the_link;
static struct drive_mount mounts[DRIVES];
static uint16_t server_port;
static int connection = -1;
static enum network_fault fault = FAULT_DOWN;
static unsigned round_trip = 2;
/* Frames from the daemon, each after the time at which it is due. */
static uint8_t inbox_bytes[INBOX_SIZE];
static struct hr_writer inbox = {.data = inbox_bytes, .capacity = INBOX_SIZE};

void log_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("# ", stdout);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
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
    assert(!link->output.failed);
    hr_end_frame(&link->output, link->request_start);
}

static struct hr_span receive_bytes(size_t size)
{
    uint8_t *bytes = hr_reserve(&inbox, size);
    ssize_t got = bytes && size ? recv(connection, bytes, size, MSG_WAITALL) : 0;
    assert(got == (ssize_t)size);
    return hr_span_of(bytes, size);
}

/* The daemon runs on wall time, so emulated time stands still until it has answered. */
static void exchange(struct hr_span requests, uint64_t due)
{
    ssize_t sent = send(connection, requests.data, requests.size, MSG_NOSIGNAL);
    assert(sent == (ssize_t)requests.size);
    for (struct hr_reader unanswered = hr_reader_at(requests, 0); hr_left(&unanswered) > 0;) {
        hr_put_u64(&inbox, due);
        struct hr_reader reader = hr_reader_at(receive_bytes(HR_HEADER_SIZE), 0);
        struct hr_header header = hr_get_header(&reader);
        receive_bytes(header.length);
        if (header.op != HR_EVENT)
            hr_skip(&unanswered, hr_get_header(&unanswered).length);
    }
}

static bool deliver(uint64_t now)
{
    struct hr_reader reader = hr_reader_at(hr_written(&inbox), 0);
    if (inbox.size == 0 || hr_get_u64(&reader) > now)
        return false;
    struct frame frame = {.header = hr_get_header(&reader)};
    frame.payload = hr_get_span(&reader, frame.header.length);
    if (frame.payload.size > LINK_LARGEST_PAYLOAD)
        frame.payload.size = LINK_LARGEST_PAYLOAD;
    if (frame.header.op == HR_HELLO) {
        struct hr_reader welcome = hr_reader_at(frame.payload, 0);
        the_link.epoch = hr_get_welcome(&welcome).identity.epoch;
        the_link.state = LINK_READY;
    }
    for (int i = 0; i < DRIVES; i++)
        mount_receive(&mounts[i], &frame, now);
    hr_drop(&inbox, reader.at);
    return true;
}

static void dial(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons(server_port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    connection = socket(AF_INET, SOCK_STREAM, 0);
    int failed = connect(connection, (struct sockaddr *)&address, sizeof address) ||
                 setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert(!failed);
    the_link.output = hr_writer_at(the_link.output_bytes, sizeof the_link.output_bytes, 0);
    struct hr_hello hello = {
        .version = HR_VERSION, .instance = 1, .client = hr_span_of_text("genie")};
    hr_put_hello(link_begin(&the_link, (struct hr_header){.op = HR_HELLO}), &hello);
    link_end(&the_link);
}

static void hang_up(void)
{
    close(connection);
    inbox.size = 0;
    the_link.state = LINK_DOWN;
    for (int i = 0; i < DRIVES; i++)
        mount_lose_link(&mounts[i]);
}

void server_start(uint16_t port, struct mounted_disk *disks[DRIVES])
{
    server_port = port;
    for (unsigned i = 0; i < DRIVES; i++)
        mount_start(&mounts[i], disks[i], i + 1);
    server_set_fault(FAULT_NONE);
}

void server_set_fault(enum network_fault next)
{
    if (fault == FAULT_DOWN && next != FAULT_DOWN)
        dial();
    else if (fault != FAULT_DOWN && next == FAULT_DOWN)
        hang_up();
    fault = next;
}

void server_set_delay(unsigned delay)
{
    round_trip = delay;
}

void server_catch_up(uint64_t now)
{
    static const uint8_t ping[HR_HEADER_SIZE] = {[4] = HR_PING};
    if (fault == FAULT_NONE && server_is_connected())
        exchange(hr_span_of(ping, sizeof ping), now);
}

void server_poll(uint64_t now)
{
    while (fault == FAULT_NONE && deliver(now))
        continue;
    for (int i = 0; i < DRIVES; i++) {
        while (mount_poll(&mounts[i], &the_link, now))
            continue;
    }
    if (fault < FAULT_STALLED && the_link.output.size > 0) {
        exchange(hr_written(&the_link.output), now + round_trip);
        the_link.output.size = 0;
    }
}

bool server_is_connected(void)
{
    return the_link.state == LINK_READY;
}
