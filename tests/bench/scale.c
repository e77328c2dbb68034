/* Whether things slow down as a history or a library grows. Small and large take turns. */
#include <stdio.h>

#include "disks.h"
#include "peer.h"

enum {
    ROUNDS = 41,
    SIZES = 2,
    EPISODES = 100,
    BATCH = 100,
    SAVE_SECTORS = 10,
    DUPLICATES = 100,
};

struct timing {
    const char *work;
    double seconds[SIZES][ROUNDS];
};

static void report_timings(struct timing *timings, size_t count)
{
    for (struct timing *timing = timings; timing < timings + count; timing++) {
        double ratios[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++)
            ratios[round] = timing->seconds[1][round] / timing->seconds[0][round];
        report(timing->work, quantile(ratios, ROUNDS, 0.5), "x", AT_MOST, 2,
               "%.2f ms against %.2f ms", quantile(timing->seconds[1], ROUNDS, 0.5) * 1e3,
               quantile(timing->seconds[0], ROUNDS, 0.5) * 1e3);
    }
}

/* Clients of two names take turns, so that each turn is an episode. */
static void write_history(const struct server *server, uint64_t disk, unsigned revisions)
{
    for (unsigned episode = 0; episode < EPISODES; episode++) {
        struct peer peer = peer_connect(server, WIRE, episode % 2 ? "odd" : "even");
        peer_open(&peer, disk, HR_MODE_WRITE);
        for (unsigned left = revisions / EPISODES, batch; left; left -= batch)
            peer_write(&peer, batch = left < BATCH ? left : BATCH);
        peer_close(&peer);
        peer_disconnect(&peer);
    }
}

static double call_on_disk(struct server *server, const char *method, uint64_t disk,
                           const char *what)
{
    char path[64];
    snprintf(path, sizeof path, "/disks/%u/%s", (unsigned)disk, what);
    return server_call(server, method, path, hr_span_of(NULL, 0));
}

void bench_history(void)
{
    puts("1,000,000 revisions against 1,000");
    struct server server = start_hubring("history.db", NULL);
    add_disks(&server, 1, SIZES);
    write_history(&server, 1, 1000);
    write_history(&server, 2, 1000 * 1000);
    server_stop(&server);

    server = start_hubring("history.db", NULL);
    struct timing timings[] = {{.work = "Open"}, {.work = "log"}, {.work = "undo"}};
    struct peer peer = peer_connect(&server, WIRE, "bench");
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t size = 0; size < SIZES; size++) {
            double start = now();
            peer_open(&peer, 1 + size, HR_MODE_WRITE);
            timings[0].seconds[size][round] = now() - start;
            peer_write(&peer, SAVE_SECTORS);
            peer_close(&peer);
            timings[1].seconds[size][round] = call_on_disk(&server, "GET", 1 + size, "log");
            timings[2].seconds[size][round] = call_on_disk(&server, "POST", 1 + size, "undo");
        }
    }
    report_timings(timings, HR_COUNT(timings));
    peer_disconnect(&peer);
    server_stop(&server);
}

static const struct {
    const char *database;
    unsigned disks;
} libraries[SIZES] = {{"small.db", 1000}, {"large.db", 10 * 1000}};

/* Gives the seconds that the import took. */
static double make_library(size_t size)
{
    struct server server = start_hubring(libraries[size].database, NULL);
    struct hr_writer zip = zip_of_disks(1, libraries[size].disks, 10);
    double seconds = server_call(&server, "POST", "/imports", hr_written(&zip));
    buffer_free(&zip);
    for (unsigned disk = 1; disk <= DUPLICATES; disk++)
        call_on_disk(&server, "POST", disk, "fork?name=copy&adapt");
    server_stop(&server);
    return seconds;
}

static void time_whole_library(void)
{
    static const struct {
        const char *work, *path;
    } requests[] = {
        {"duplicates", "/duplicates"},
        {"find --content, of text on one disk", "/search?content&text=score+0007777"},
        {"find --content, a page of text on all", "/search?content&text=high+score"},
        {"copies, of a file on one disk", "/disks/7777/copies?name=STARTUP"},
    };
    struct server server = start_hubring(libraries[SIZES - 1].database, NULL);
    for (size_t i = 0; i < HR_COUNT(requests); i++) {
        double seconds[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++)
            seconds[round] = server_call(&server, "GET", requests[i].path, hr_span_of(NULL, 0));
        report(requests[i].work, quantile(seconds, ROUNDS, 0.5) * 1e3, "ms", AT_MOST, 1000,
               "worst %.0f ms", quantile(seconds, ROUNDS, 1) * 1e3);
    }
    server_stop(&server);
}

void bench_disks(void)
{
    puts("10,000 disks against 1,000");
    double small = make_library(0), large = make_library(1);
    report("Import of one ZIP file", large, "s", AT_MOST, 20, "against %.1f s", small);

    static const char *const paths[] = {
        "/disks?after=disk5",           "/disks?sort=name&after=500:disk500",
        "/disks?sort=changed",          "/disks?sort=size&system=laser",
        "/disks?sort=name&folder=box7", "/search?text=C0000777",
        "/search?text=startup",
    };
    struct timing timings[] = {{.work = "A page of list"},
                               {.work = "A page by name"},
                               {.work = "A page by time of change"},
                               {.work = "A page of one system by size"},
                               {.work = "A page of a folder"},
                               {.work = "find, of a name on one disk"},
                               {.work = "find, a page of a name on all"},
                               {.work = "Start-up"}};
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t size = 0; size < SIZES; size++) {
            double start = now();
            struct server server = start_hubring(libraries[size].database, NULL);
            timings[HR_COUNT(paths)].seconds[size][round] = now() - start;
            for (size_t i = 0; i < HR_COUNT(paths); i++)
                timings[i].seconds[size][round] =
                    server_call(&server, "GET", paths[i], hr_span_of(NULL, 0));
            server_stop(&server);
        }
    }
    report_timings(timings, HR_COUNT(timings));
    time_whole_library();
}
