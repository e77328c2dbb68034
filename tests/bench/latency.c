/* How long a READ takes while 32 other clients write as fast as they can, and archives import. */
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "disks.h"
#include "peer.h"

enum {
    WRITERS = 32,
    READS = 5000,
    PAUSE = 1000, /* microseconds between reads */
    ARCHIVE_DISKS = 50,
};

struct load {
    struct server server;
    atomic_uint next_disk, writes, imports;
    atomic_bool over;
};

static void *write_on(void *argument)
{
    struct load *load = argument;
    struct peer peer = peer_connect(&load->server, WIRE, "writer");
    peer_open(&peer, ++load->next_disk, HR_MODE_WRITE);
    for (; !load->over; load->writes++)
        peer_write(&peer, 1);
    peer_disconnect(&peer);
    return NULL;
}

static void *import_on(void *argument)
{
    struct load *load = argument;
    for (unsigned first = WRITERS + 1; !load->over; first += ARCHIVE_DISKS) {
        struct hr_writer zip = zip_of_disks(first, first + ARCHIVE_DISKS - 1, 10);
        server_call(&load->server, "POST", "/imports?filename=disks.zip", hr_written(&zip));
        load->imports += ARCHIVE_DISKS;
        buffer_free(&zip);
    }
    return NULL;
}

static void measure(const char *work, const char *database, const char *preload)
{
    struct load load = {.server = start_hubring(database, preload)};
    add_disks(&load.server, 1, WRITERS);
    struct peer reader = peer_connect(&load.server, WIRE, "reader");
    peer_open(&reader, 1, HR_MODE_READ); /* a disk that is being written */
    pthread_t threads[WRITERS + 1];
    for (size_t i = 0; i < HR_COUNT(threads); i++)
        threads[i] = xthread(i < WRITERS ? write_on : import_on, &load);

    double times[READS];
    for (size_t i = 0; i < READS; i++) {
        usleep(PAUSE);
        double start = now();
        peer_read(&reader, 1);
        times[i] = (now() - start) * 1e3;
    }
    load.over = true;
    for (size_t i = 0; i < HR_COUNT(threads); i++)
        pthread_join(threads[i], NULL);
    report(work, quantile(times, READS, 0.99), "ms", AT_MOST, 4,
           "median %.2f ms, worst %.1f ms, beside %u writes and %u imports",
           quantile(times, READS, 0.5), quantile(times, READS, 1), load.writes, load.imports);
    peer_disconnect(&reader);
    server_stop(&load.server);
}

void bench_latency(void)
{
    puts("Under load");
    measure("READ p99", "latency.db", NULL);
    measure("READ p99, with 50 ms added to each sync", "slow.db", SLOW_SYNC);
}
