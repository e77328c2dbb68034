#include "crowd.h"

#include <unistd.h>

#include "programs.h"

enum {
    WIRE_CONNECTIONS = 1200,
    SCRATCHERS = 4,
    EXPORTERS = 10,
    SENDERS = 30,
    REQUESTS = 4000, /* of each that never reads: more than the kernel buffers hold replies to */
    /* Over TLS only so many may send that much, and the others send what they may. */
    TLS_BACKLOGS = 64,
    FEW_REQUESTS = 210,

    HTTP_CONNECTIONS = 256,
    SPARE = 4, /* of each limit, for the command */
    ZIP_DOWNLOADS = 12,
    LARGEST_DOWNLOADS = 4,
    MEDIUM_DOWNLOADS = 56,
    UPLOADED = 190 * 1024, /* just less than what goes to a file at once */
};

static struct hr_writer requests(struct peer *peer, uint8_t op, struct hr_span payload,
                                 unsigned count)
{
    struct hr_writer out = buffer_new();
    while (count--) {
        size_t start = hr_begin_frame(&out, (struct hr_header){.op = op, .handle = 1});
        hr_put_span(&out, payload);
        hr_end_frame(&out, start);
    }
    peer_wrap(peer, &out);
    return out;
}

static void send_round(struct wire_crowd *crowd)
{
    for (size_t i = SCRATCHERS; i < crowd->count; i++) {
        struct hr_span *unsent = &crowd->clients[i].unsent;
        size_t sent = unsent->size ? peer_offer(&crowd->clients[i].peer, *unsent) : 0;
        *unsent = hr_span_at(*unsent, sent, unsent->size - sent);
    }
}

static void *keep_sending(void *argument)
{
    struct wire_crowd *crowd = argument;
    for (; !crowd->leaving; usleep(20000))
        send_round(crowd);
    return NULL;
}

/* Nobody has these disks open otherwise, so no scratch copy shares a track. */
static void fill_disk_memory(struct wire_crowd *crowd)
{
    for (size_t i = 0; i < SCRATCHERS; i++)
        while (peer_try_open(&crowd->clients[i].peer, MEDIUM_DISK, HR_MODE_SCRATCH))
            continue;
    if (crowd->clients[SCRATCHERS - 1].peer.handle)
        die("the memory for disks was not used up");
}

void wire_crowd_arrive(struct wire_crowd *crowd, const struct server *server,
                       enum protocol protocol, size_t others)
{
    *crowd = (struct wire_crowd){.count = WIRE_CONNECTIONS - others};
    crowd->clients = xcalloc(crowd->count, sizeof *crowd->clients);
    for (size_t i = 0; i < crowd->count; i++)
        crowd->clients[i].peer = peer_connect(server, protocol, "bench");
    struct peer one_more = peer_connect(server, protocol, NULL);
    if (peer_reply(&one_more) != HR_TOO_LARGE)
        die("the wire's connections were not used up");

    uint8_t *zeros = xcalloc(1, LARGEST_IMAGE);
    crowd->tracks = requests(&one_more, HR_READ_TRACK, hr_span_of(zeros, 2), REQUESTS);
    crowd->few_tracks = requests(&one_more, HR_READ_TRACK, hr_span_of(zeros, 2), FEW_REQUESTS);
    crowd->exports = requests(&one_more, HR_GET_IMAGE, hr_span_of(zeros, 1), REQUESTS);
    crowd->image = requests(&one_more, HR_PUT_IMAGE, hr_span_of(zeros, LARGEST_IMAGE), 1);
    crowd->image.size--;
    free(zeros);
    peer_disconnect(&one_more);

    for (size_t i = SCRATCHERS; i < crowd->count; i++) {
        struct wire_client *client = &crowd->clients[i];
        bool exports = i < SCRATCHERS + EXPORTERS, sends = i < SCRATCHERS + EXPORTERS + SENDERS;
        bool asks_less = server->tls && i >= SCRATCHERS + SENDERS + TLS_BACKLOGS;
        peer_open(&client->peer, exports ? LARGEST_DISK : LASER_DISK, HR_MODE_READ);
        client->unsent = hr_written(exports     ? &crowd->exports
                                    : sends     ? &crowd->image
                                    : asks_less ? &crowd->few_tracks
                                                : &crowd->tracks);
    }
    fill_disk_memory(crowd);
    send_round(crowd);
    crowd->sender = xthread(keep_sending, crowd);
}

void wire_crowd_require_stayed(void)
{
    char *const *cut_off = WORDS("grep", "\"bench\" left: ", "hubringd.log");
    unsigned holders = program_run(cut_off, 0, "held up a large transfer").lines;
    if (!holders || program_run(cut_off, 0, "").lines != holders)
        die("the wire did not stay at its limits");
}

void wire_crowd_leave(struct wire_crowd *crowd)
{
    crowd->leaving = true;
    pthread_join(crowd->sender, NULL);
    for (size_t i = 0; i < crowd->count; i++)
        peer_disconnect(&crowd->clients[i].peer);
    free(crowd->clients);
    buffer_free(&crowd->tracks);
    buffer_free(&crowd->few_tracks);
    buffer_free(&crowd->exports);
    buffer_free(&crowd->image);
}

static struct peer *ask(struct http_crowd *crowd, const struct server *server, const char *method,
                        const char *path, size_t promised)
{
    if (crowd->count == HTTP_CONNECTIONS)
        die("%s %s was never refused", method, path);
    struct peer *peer = &crowd->peers[crowd->count++];
    *peer = peer_connect(server, HTTP, NULL);
    peer_ask(peer, method, path, promised);
    return peer;
}

/* Asks until the server is busy, and then gives up `spare` of its places. */
static void exhaust(struct http_crowd *crowd, const struct server *server, const char *method,
                    const char *path, size_t promised, size_t spare)
{
    unsigned code;
    while ((code = peer_reply_code(ask(crowd, server, method, path, promised))) <= 200)
        continue;
    if (code != 503)
        die("%s %s got %u", method, path, code);
    for (size_t i = 0; i <= spare; i++)
        peer_disconnect(&crowd->peers[--crowd->count]);
}

static void begin_uploads(struct http_crowd *crowd, const struct server *server)
{
    static const uint8_t body[UPLOADED];
    size_t first = crowd->count;
    exhaust(crowd, server, "POST", "/imports", LARGEST_IMAGE, SPARE);
    for (size_t i = first; i < crowd->count; i++)
        for (size_t sent = 0; sent < UPLOADED;)
            sent += peer_offer(&crowd->peers[i], hr_span_of(body + sent, UPLOADED - sent));
}

static void download(struct http_crowd *crowd, const struct server *server, unsigned disk)
{
    char path[64];
    snprintf(path, sizeof path, "/disks/%u/image", disk);
    unsigned code = peer_reply_code(ask(crowd, server, "GET", path, 0));
    if (code != 200)
        die("GET %s got %u", path, code);
}

void http_crowd_arrive(struct http_crowd *crowd, const struct server *server)
{
    *crowd = (struct http_crowd){.peers = xcalloc(HTTP_CONNECTIONS, sizeof *crowd->peers)};
    for (unsigned i = 0; i < ZIP_DOWNLOADS; i++)
        ask(crowd, server, "GET", "/export/zip", 0);
    for (unsigned i = 0; i < LARGEST_DOWNLOADS; i++)
        download(crowd, server, LARGEST_DISK);
    for (unsigned i = 0; i < MEDIUM_DOWNLOADS; i++)
        download(crowd, server, MEDIUM_DISK);
    exhaust(crowd, server, "GET", "/events", 0, 0);
    begin_uploads(crowd, server);
    exhaust(crowd, server, "POST", "/verify", 2, SPARE);
    while (crowd->count < HTTP_CONNECTIONS - SPARE)
        ask(crowd, server, "GET", "/openapi.yaml", 0);
}

void http_crowd_leave(struct http_crowd *crowd)
{
    while (crowd->count)
        peer_disconnect(&crowd->peers[--crowd->count]);
    free(crowd->peers);
}
