/* Turns among large transfers, and long work that must neither stall others nor delay a stop. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "disks.h"
#include "probe.h"

enum {
    DOWNLOADERS = 40,
    DOWNLOAD_SECONDS = 2,
    IMAGE_SIZE = 1000 * 1000,

    LONG_DISK = 1, /* of many revisions */
    REVISIONS = 1000000,
    BATCH = 100,
    BUSY_DISK = 2, /* of many episodes */
    EPISODES = 20000,
    QUIET_DISK = 3,
    LARGEST_IMAGES = 4,
    HEAD_START = 50 * 1000, /* microseconds */
};

struct downloader {
    struct server server;
    struct peer peer;
    double end;
    enum protocol protocol;
    unsigned images;
    pthread_t thread;
};

static void *download(void *argument)
{
    struct downloader *own = argument;
    for (; now() < own->end; own->images++) {
        if (own->protocol == HTTP)
            server_call(&own->server, "GET", "/disks/1/image", hr_span_of(NULL, 0));
        else if (peer_call(&own->peer, HR_GET_IMAGE, hr_span_of("", 1)) < IMAGE_SIZE)
            die("an image is short");
    }
    return NULL;
}

static void measure_turns(const struct server *server, enum protocol protocol, const char *work)
{
    struct downloader all[DOWNLOADERS];
    for (struct downloader *each = all; each < all + DOWNLOADERS; each++) {
        *each = (struct downloader){.server = *server, .protocol = protocol};
        each->server.curl = NULL;
        if (protocol == HTTP)
            continue;
        each->peer = peer_connect(server, protocol, "bench");
        peer_open(&each->peer, 1, HR_MODE_READ);
    }
    double end = now() + DOWNLOAD_SECONDS, images[DOWNLOADERS];
    for (size_t i = 0; i < DOWNLOADERS; i++) {
        all[i].end = end;
        all[i].thread = xthread(download, &all[i]);
    }
    for (size_t i = 0; i < DOWNLOADERS; i++) {
        pthread_join(all[i].thread, NULL);
        images[i] = all[i].images;
        if (protocol == HTTP)
            server_hang_up(&all[i].server);
        else
            peer_disconnect(&all[i].peer);
    }
    double fewest = quantile(images, DOWNLOADERS, 0), most = quantile(images, DOWNLOADERS, 1);
    report(work, fewest / most, "x", AT_LEAST, 0.5, "%d clients got %.0f to %.0f images of 1 MB",
           DOWNLOADERS, fewest, most);
}

static void add_image(struct server *server, uint8_t size_code, size_t size)
{
    struct hr_writer image = random_image(size_code, size);
    server_call(server, "POST", "/imports", hr_written(&image));
    buffer_free(&image);
}

static void make_history(void)
{
    struct server server = start_hubring("long.db", NULL);
    add_disks(&server, LONG_DISK, QUIET_DISK);
    for (unsigned i = 0; i < LARGEST_IMAGES; i++)
        add_image(&server, 3, (size_t)8 * 1024 * 1024);
    struct peer peers[] = {peer_connect(&server, WIRE, "one"), peer_connect(&server, WIRE, "two")};
    peer_open(&peers[0], LONG_DISK, HR_MODE_WRITE);
    for (unsigned i = 0; i < REVISIONS / BATCH; i++)
        peer_write(&peers[0], BATCH);
    peer_open(&peers[0], BUSY_DISK, HR_MODE_READ); /* which keeps it in memory */
    for (unsigned i = 0; i < EPISODES; i++) {
        peer_open(&peers[i % 2], BUSY_DISK, HR_MODE_WRITE);
        peer_write(&peers[i % 2], 2);
        peer_close(&peers[i % 2]);
    }
    peer_disconnect(&peers[0]);
    peer_disconnect(&peers[1]);
    server_stop(&server);
}

/* `streams` if the reply begins before the work is over. Nobody then takes it. */
static void measure_stop(const char *work, const char *method, const char *path, bool streams)
{
    struct server server = start_hubring("long.db", NEXT_MONTH);
    struct peer asker = peer_connect(&server, HTTP, NULL);
    peer_ask(&asker, method, path, 0);
    server_call(&server, "GET", "/health", hr_span_of(NULL, 0)); /* so it has seen the other */
    if (streams && peer_reply_code(&asker) != 200)
        die("%s %s was refused", method, path);
    usleep(streams ? 0 : HEAD_START);
    double start = now();
    server_stop(&server);
    double seconds = now() - start;
    if (!streams && read(asker.socket, &(char){0}, 1) > 0)
        die("%s %s was over before the signal", method, path);
    report(work, seconds, "s", AT_MOST, 1, "until the daemon has ended");
    peer_disconnect(&asker);
}

static void measure_purge(void)
{
    struct server server = start_hubring("long.db", NULL);
    server_call(&server, "DELETE", "/disks/1", hr_span_of(NULL, 0));
    struct samples samples[REQUEST_KINDS] = {0};
    struct probe probe;
    probe_start(&probe, &server, QUIET_DISK, samples);
    double seconds = server_call(&server, "POST", "/disks/1/purge", hr_span_of("{}", 2));
    probe_stop(&probe);
    struct stat log;
    if (stat("long.db-wal", &log) != 0)
        die("the database has no log");
    report("Worst WRITE, while purging a long history",
           quantile(samples[WRITES].values, samples[WRITES].count, 1), "ms", AT_MOST, 250,
           "%d revisions in %.1f s", REVISIONS, seconds);
    report("Memory, the same", server_memory(&server, "VmHWM:"), "MB", AT_MOST, 64,
           "peak resident; the log has %.0f MB", (double)log.st_size / 1e6);
    free(samples[READS].values);
    free(samples[WRITES].values);
    server_stop(&server);
}

void bench_fairness(void)
{
    puts("Fair and bounded");
    struct server server = start_hubring("turns.db", NULL);
    add_image(&server, 1, IMAGE_SIZE);
    measure_turns(&server, WIRE, "Fewest images against most, over TCP");
    measure_turns(&server, WIRE_IN_WEBSOCKET, "The same, over WebSocket");
    measure_turns(&server, HTTP, "The same, over HTTP");
    server_stop(&server);

    make_history();
    measure_stop("SIGTERM, while verifying", "POST", "/verify", false);
    measure_stop("SIGTERM, while backing up", "GET", "/backup", false);
    measure_stop("SIGTERM, while exporting", "GET", "/export/zip", true);
    measure_stop("SIGTERM, while pruning many episodes", "POST", "/prune?disk=2", false);
    measure_purge();
}
