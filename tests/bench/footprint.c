/* Memory, and the growth of the database. */
#include <stdio.h>
#include <sys/stat.h>

#include "disks.h"
#include "peer.h"

enum {
    DISKS = 100,
    CLIENTS = 1000,
    BATCH = 32,
    GROWTH_DISKS = 4,
    GROWTH_WRITES = 200 * 1000,
};

static const char database[] = "footprint.db";

static void measure_memory(void)
{
    struct server server = start_hubring(database, NULL);
    report("Memory, idle", server_memory(&server, "VmRSS:"), "MB", AT_MOST, 8, "resident");
    struct peer *peers = xcalloc(CLIENTS, sizeof *peers);
    for (size_t i = 0; i < CLIENTS; i++) {
        peers[i] = peer_connect(&server, WIRE, "bench");
        peer_open(&peers[i], 1 + i % DISKS, i < DISKS ? HR_MODE_WRITE : HR_MODE_READ);
    }
    for (size_t i = 0; i < 10 * CLIENTS; i++)
        (i % CLIENTS < DISKS ? peer_write : peer_read)(&peers[i % CLIENTS], BATCH);
    report("Memory, 1,000 clients on 100 disks", server_memory(&server, "VmRSS:"), "MB", AT_MOST,
           64, "resident, with a writer on each disk");
    for (size_t i = 0; i < CLIENTS; i++)
        peer_disconnect(&peers[i]);
    free(peers);
    server_stop(&server);
}

/* A daemon that has stopped leaves everything in the one file. */
static double database_size(void)
{
    struct stat file;
    if (stat(database, &file) != 0)
        die("cannot find %s", database);
    return (double)file.st_size;
}

static void measure_growth(void)
{
    double before = database_size();
    struct server server = start_hubring(database, NULL);
    struct peer peers[GROWTH_DISKS];
    for (size_t i = 0; i < GROWTH_DISKS; i++) {
        peers[i] = peer_connect(&server, WIRE, "bench");
        peer_open(&peers[i], 1 + i * DISKS / GROWTH_DISKS, HR_MODE_WRITE);
    }
    for (size_t i = 0; i < GROWTH_WRITES / BATCH; i++)
        peer_write(&peers[i % GROWTH_DISKS], BATCH);
    for (size_t i = 0; i < GROWTH_DISKS; i++)
        peer_disconnect(&peers[i]);
    server_stop(&server);
    report("Database growth for a changed sector", (database_size() - before) / GROWTH_WRITES,
           "bytes", AT_MOST, 256, "over %d writes to %d disks", GROWTH_WRITES, GROWTH_DISKS);
}

void bench_footprint(void)
{
    puts("Footprint");
    struct server server = start_hubring(database, NULL);
    add_disks(&server, 1, DISKS);
    server_stop(&server);
    measure_memory();
    measure_growth();
}
