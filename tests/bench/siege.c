/* The daemon's peak memory while clients press on all of its limits at once. */
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "disks.h"
#include "peer.h"

enum {
    SCRATCHERS = 380, /* whose copies all but fill the memory for open disks */
    DEAF = 700,       /* who ask for tracks, and never read */
    EXPORTERS = 60,   /* the same, for images */
    SENDERS = 40,     /* of the largest image */
    PEERS = SCRATCHERS + DEAF + EXPORTERS + SENDERS,
    REQUESTS = 2000,
    LARGEST_IMAGE = 8 * 1024 * 1024,
    ARCHIVE_DISKS = 300,
    SECONDS = 15,
};

static void put_requests(struct hr_writer *out, uint8_t op, struct hr_span payload, unsigned count)
{
    while (count--) {
        size_t start = hr_begin_frame(out, (struct hr_header){.op = op, .handle = 1});
        hr_put_span(out, payload);
        hr_end_frame(out, start);
    }
}

static void *import_archive(void *server)
{
    struct hr_writer zip = zip_of_disks(2, 1 + ARCHIVE_DISKS, 10);
    server_call(server, "POST", "/imports?filename=disks.zip", hr_written(&zip));
    buffer_free(&zip);
    return NULL;
}

static void press(struct peer *peers)
{
    struct hr_writer tracks = buffer_new(), exports = buffer_new(), images = buffer_new();
    uint8_t *junk = xcalloc(1, LARGEST_IMAGE);
    put_requests(&tracks, HR_READ_TRACK, hr_span_of(junk, 2), REQUESTS);
    put_requests(&exports, HR_GET_IMAGE, hr_span_of_text("\3mfi"), REQUESTS);
    put_requests(&images, HR_PUT_IMAGE, hr_span_of(junk, LARGEST_IMAGE), 1);
    free(junk);

    size_t sent[PEERS] = {0};
    for (double end = now() + SECONDS; now() < end; usleep(1000)) {
        for (size_t i = SCRATCHERS; i < PEERS; i++) {
            const struct hr_writer *bytes = i < SCRATCHERS + DEAF ? &tracks
                                            : i < PEERS - SENDERS ? &exports
                                                                  : &images;
            if (sent[i] == bytes->size)
                continue;
            ssize_t size = send(peers[i].socket, bytes->data + sent[i], bytes->size - sent[i],
                                MSG_DONTWAIT | MSG_NOSIGNAL);
            sent[i] += size > 0 ? (size_t)size : 0;
        }
    }
    buffer_free(&tracks);
    buffer_free(&exports);
    buffer_free(&images);
}

void bench_siege(void)
{
    puts("Under siege");
    struct server server = start_hubring("siege.db", NULL);
    add_disks(&server, 1, 1);
    struct peer *peers = xcalloc(PEERS, sizeof *peers);
    for (size_t i = 0; i < PEERS; i++) {
        peers[i] = peer_connect(&server, WIRE, "bench");
        peer_open(&peers[i], 1,
                  i < SCRATCHERS || i >= PEERS - SENDERS / 2 ? HR_MODE_SCRATCH : HR_MODE_READ);
        for (size_t batch = 0; i < SCRATCHERS && batch < 4; batch++)
            peer_write(&peers[i], 50); /* nearly every track becomes its own */
    }
    pthread_t importer = xthread(import_archive, &server);
    press(peers);
    pthread_join(importer, NULL);
    peer_read(&peers[0], 1);
    report("Memory, at every limit at once", server_memory(&server, "VmHWM:"), "MB", AT_MOST, 128,
           "peak resident, with %d clients", PEERS);
    for (size_t i = 0; i < PEERS; i++)
        peer_disconnect(&peers[i]);
    free(peers);
    server_stop(&server);
}
