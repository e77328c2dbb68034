/*
 * Requests a second against nbdkit, in short interleaved rounds, so that all see the same machine.
 */
#include <sched.h>
#include <stdio.h>

#include "disks.h"
#include "peer.h"

enum {
    ROUNDS = 21,
    WARM_UP_WRITES = 3000, /* until SQLite's log has its full size, and is written over */
};
#define ROUND_SECONDS 0.1

enum contender {
    HUBRING,
    HUBRING_WEBSOCKET,
    NBDKIT,
    NBDKIT_ONE_THREAD,
    BARE_ECHO,
    CONTENDERS,
};

static const struct work {
    const char *name;
    void (*send)(struct peer *peer, unsigned count);
    double target;
    unsigned batch;
    enum contender ours, rivals[2]; /* the better rival of each round counts */
    const char *rival;
} works[] = {
    {"READ, one at a time", peer_read, 1.0, 1, HUBRING, {NBDKIT, NBDKIT_ONE_THREAD}, "nbdkit"},
    {"READ, 32 in one write", peer_read, 20, 32, HUBRING, {NBDKIT, NBDKIT_ONE_THREAD}, "nbdkit"},
    {"WRITE, one at a time", peer_write, 0.85, 1, HUBRING, {NBDKIT, NBDKIT_ONE_THREAD}, "nbdkit"},
    {"WRITE, 32 in one write", peer_write, 6, 32, HUBRING, {NBDKIT, NBDKIT_ONE_THREAD}, "nbdkit"},
    {"READ over WebSocket", peer_read, 0.7, 1, HUBRING_WEBSOCKET, {HUBRING, HUBRING}, "TCP"},
};

static double rate(struct peer *peer, const struct work *work)
{
    double start = now(), elapsed;
    unsigned requests = 0;
    do {
        work->send(peer, work->batch);
        requests += work->batch;
    } while ((elapsed = now() - start) < ROUND_SECONDS);
    return requests / elapsed;
}

static void race(struct peer peers[CONTENDERS], const struct work *work)
{
    double ours[ROUNDS], theirs[ROUNDS], ratios[ROUNDS], echoes[ROUNDS];
    for (unsigned round = 0; round < ROUNDS; round++) {
        double first = rate(&peers[work->rivals[0]], work);
        ours[round] = rate(&peers[work->ours], work);
        double second =
            work->rivals[1] == work->rivals[0] ? first : rate(&peers[work->rivals[1]], work);
        theirs[round] = first > second ? first : second;
        ratios[round] = ours[round] / theirs[round];
        echoes[round] = work->send == peer_read ? rate(&peers[BARE_ECHO], work) : 0;
    }
    char echo[32] = "";
    if (echoes[0] > 0)
        snprintf(echo, sizeof echo, ", echo %.0f/s", quantile(echoes, ROUNDS, 0.5));
    report(work->name, quantile(ratios, ROUNDS, 0.5), "x", AT_LEAST, work->target,
           "%.0f/s, %s %.0f/s%s", quantile(ours, ROUNDS, 0.5), work->rival,
           quantile(theirs, ROUNDS, 0.5), echo);
}

static void race_all(const char *database)
{
    struct server servers[] = {start_hubring(database, NULL), start_nbdkit("nbd.img", NULL),
                               start_nbdkit("nbd-1.img", "1"), start_echo()};
    add_disks(&servers[0], 1, 1);
    struct peer peers[CONTENDERS] = {
        [HUBRING] = peer_connect(&servers[0], WIRE, "bench"),
        [HUBRING_WEBSOCKET] = peer_connect(&servers[0], WIRE_IN_WEBSOCKET, "bench"),
        [NBDKIT] = peer_connect(&servers[1], NBD, NULL),
        [NBDKIT_ONE_THREAD] = peer_connect(&servers[2], NBD, NULL),
        [BARE_ECHO] = peer_connect(&servers[3], ECHO, NULL),
    };
    peer_open(&peers[HUBRING], 1, HR_MODE_WRITE);
    peer_open(&peers[HUBRING_WEBSOCKET], 1, HR_MODE_SCRATCH);
    for (unsigned i = 0; i < WARM_UP_WRITES; i++)
        peer_write(&peers[HUBRING], 1);

    for (size_t i = 0; i < HR_COUNT(works); i++)
        race(peers, &works[i]);
    for (size_t i = 0; i < CONTENDERS; i++)
        peer_disconnect(&peers[i]);
    for (size_t i = HR_COUNT(servers); i--;)
        server_stop(&servers[i]);
}

void bench_speed(void)
{
    cpu_set_t all, one;
    sched_getaffinity(0, sizeof all, &all);
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);

    puts("Pinned to one core");
    sched_setaffinity(0, sizeof one, &one); /* the servers inherit it */
    race_all("pinned.db");
    puts("Unpinned");
    sched_setaffinity(0, sizeof all, &all);
    race_all("unpinned.db");
}
