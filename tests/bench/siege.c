/* The daemon's peak memory with the wire and HTTP at all their limits, and each heavy verb in turn.
 */
#include <unistd.h>

#include "crowd.h"
#include "disks.h"
#include "programs.h"

enum {
    LIBRARY_DISKS = 100,
    ARCHIVE_DISKS = 300,
    HISTORY_BATCHES = 100,
    MOST_PEAK = 128, /* MB */
    MOST_AFTERWARDS = 32,
    SECONDS_TO_SETTLE = 5,
};

static const struct verb {
    char *const *words;
    int status;
} verbs[] = {
    {WORDS(HUBRING_COMMAND, "import", "archive.zip"), 0},
    {WORDS(HUBRING_COMMAND, "import", "largest.tar"), 0},
    {WORDS(HUBRING_COMMAND, "import", "dictionary.tar.xz"), 1},
    {WORDS(HUBRING_COMMAND, "replace", "largest", "other.imd"), 0},
    {WORDS(HUBRING_COMMAND, "export", "--all", "-o", "besieged"), 0},
    {WORDS(HUBRING_COMMAND, "check", "--all"), 1},
    {WORDS(HUBRING_COMMAND, "verify"), 0},
    {WORDS(HUBRING_COMMAND, "backup", "besieged.db"), 0},
    {WORDS(HUBRING_COMMAND, "prune"), 0},
};

static void save(const char *path, struct hr_writer bytes)
{
    write_file(path, hr_written(&bytes));
    buffer_free(&bytes);
}

static void make_library(const char *database)
{
    save("medium.imd", random_image(1, 0));
    save("largest.imd", random_image(3, LARGEST_IMAGE));
    save("other.imd", random_image(3, LARGEST_IMAGE));
    save("first.imd", random_image(2, 0));
    save("second.imd", random_image(3, LARGEST_IMAGE));
    save("third.imd", random_image(3, LARGEST_IMAGE));
    program_run(WORDS("tar", "cf", "largest.tar", "first.imd", "second.imd", "third.imd"), 0, "");
    program_run(WORDS("sh", "-c",
                      "truncate -s 80M zeros && tar cf - zeros first.imd |"
                      "xz --lzma2=preset=0,dict=64MiB >dictionary.tar.xz"),
                0, "");
    save("library.zip", zip_of_disks(2, LIBRARY_DISKS, 10));
    save("archive.zip", zip_of_disks(LIBRARY_DISKS + 1, LIBRARY_DISKS + ARCHIVE_DISKS, 10));

    struct server server = start_hubring(database, NULL);
    command_use(&server);
    add_disks(&server, LASER_DISK, LASER_DISK);
    char *const files[] = {"medium.imd", "largest.imd", "library.zip"};
    for (size_t i = 0; i < HR_COUNT(files); i++)
        program_run(WORDS(HUBRING_COMMAND, "import", files[i]), 0, "");
    struct peer writer = peer_connect(&server, WIRE, "bench");
    peer_open(&writer, LASER_DISK, HR_MODE_WRITE);
    for (unsigned i = 0; i < HISTORY_BATCHES; i++)
        peer_write(&writer, 50);
    peer_disconnect(&writer);
    server_stop(&server);
    unlink("hubringd.log");
}

/* Gives the peak so far, and starts it afresh. */
static double take_peak(const struct server *server)
{
    char path[64];
    double peak = server_memory(server, "VmHWM:");
    snprintf(path, sizeof path, "/proc/%d/clear_refs", server->process);
    write_file(path, hr_span_of_text("5"));
    return peak;
}

static void report_return(const struct server *server)
{
    double end = now() + SECONDS_TO_SETTLE;
    while (server_memory(server, "VmRSS:") > MOST_AFTERWARDS && now() < end)
        usleep(100000);
    report("Memory, once they have left", server_memory(server, "VmRSS:"), "MB", AT_MOST,
           MOST_AFTERWARDS, "resident, within %d s", SECONDS_TO_SETTLE);
}

static void besiege(struct server server, enum protocol protocol)
{
    command_use(&server);
    struct peer emulator = peer_connect(&server, protocol, "emulator");
    peer_open(&emulator, LARGEST_DISK + 1, HR_MODE_WRITE);
    struct wire_crowd wire;
    wire_crowd_arrive(&wire, &server, protocol, 1);

    double peak = take_peak(&server);
    char peaks[LINE_SIZE];
    int length = snprintf(peaks, sizeof peaks, "wire alone %.0f", peak);
    for (const struct verb *verb = verbs; verb < verbs + HR_COUNT(verbs); verb++) {
        struct http_crowd http;
        http_crowd_arrive(&http, &server);
        program_run(verb->words, verb->status, "");
        peer_read(&emulator, 1);
        peer_write(&emulator, 1);
        http_crowd_leave(&http);
        double its_peak = take_peak(&server);
        peak = its_peak > peak ? its_peak : peak;
        length += snprintf(peaks + length, sizeof peaks - (size_t)length, ", %s %.0f",
                           verb->words[1], its_peak);
    }
    report("Memory, at every limit at once", peak, "MB", AT_MOST, MOST_PEAK, "peak resident: %s",
           peaks);
    wire_crowd_require_stayed();

    wire_crowd_leave(&wire);
    peer_disconnect(&emulator);
    report_return(&server);
    server_stop(&server);
    program_run(WORDS("rm", "-r", "besieged", "besieged.db"), 0, "");
}

void bench_siege(void)
{
    puts("Under siege, over TCP and HTTP");
    make_library("siege.db");
    besiege(start_hubring("siege.db", NEXT_MONTH), WIRE);
}

void bench_siege_tls(void)
{
    puts("Under siege, over WSS and HTTPS");
    make_library("siege-tls.db");
    besiege(start_hubring_with_tls("siege-tls.db", NEXT_MONTH), WIRE_IN_WEBSOCKET);
}
