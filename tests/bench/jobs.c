/* What a job on the whole library costs as that grows, and what an emulator feels of it. */
#include <string.h>
#include <unistd.h>

#include "job_list.h"
#include "probe.h"

enum {
    SMALL = 1000,
    LARGE = 10 * 1000,
    IDLE_SECONDS = 4,
    MOST_RUNS = 100,
    TIMES_IDLE = 3,
    UNFELT_MS = 5,
};

static const char database[] = "jobs.db";
static const double flat = 1.25; /* times the memory, for ten times the disks */

struct measurement {
    double seconds[MOST_RUNS], total;
    size_t runs;
    double daemon, command; /* the most memory that they took */
    struct samples samples[REQUEST_KINDS];
};

static double larger(double a, double b)
{
    return a > b ? a : b;
}

static void run_once(const struct job *job, unsigned disks, const struct server *server,
                     struct measurement *result)
{
    struct probe probe;
    probe_start(&probe, server, PROBED_DISK, result->samples);
    struct program command = job->run(disks);
    probe_stop(&probe);
    result->total += result->seconds[result->runs++] = command.seconds;
    result->command = larger(result->command, command.memory);
    result->daemon = larger(result->daemon, server_memory(server, "VmHWM:"));
    if (job->check)
        job->check(disks);
}

static bool is_enough(const struct measurement *result, double seconds)
{
    return result->total >= seconds || result->runs == MOST_RUNS;
}

/* Repeats the job until it has run for so long. */
static struct measurement measure(const struct job *job, unsigned disks, double seconds)
{
    struct measurement result = {0};
    while (!is_enough(&result, seconds)) {
        prepare_library(job, disks, database);
        struct server server = start_hubring(database, job->preload);
        command_use(&server);
        do
            run_once(job, disks, &server, &result);
        while (!job->changes && !is_enough(&result, seconds));
        server_stop(&server);
    }
    return result;
}

static double percentile(struct samples *samples, double fraction)
{
    return quantile(samples->values, samples->count, fraction);
}

static void measure_idle(double p99[REQUEST_KINDS])
{
    struct samples samples[REQUEST_KINDS] = {0};
    struct probe probe;
    prepare_library(&(struct job){0}, LARGE, database);
    struct server server = start_hubring(database, NULL);
    probe_start(&probe, &server, PROBED_DISK, samples);
    sleep(IDLE_SECONDS);
    probe_stop(&probe);
    server_stop(&server);
    for (enum request_kind kind = 0; kind < REQUEST_KINDS; kind++) {
        p99[kind] = percentile(&samples[kind], 0.99);
        free(samples[kind].values);
    }
}

static void report_job(const struct job *job, const double idle[REQUEST_KINDS])
{
    puts(job->work);
    if (job->needs_fuse && access("/dev/fuse", R_OK | W_OK) != 0) {
        puts("  Skipped: it needs FUSE.");
        return;
    }
    struct measurement small = measure(job, SMALL, IDLE_SECONDS),
                       large = measure(job, LARGE, IDLE_SECONDS);
    double few = quantile(small.seconds, small.runs, 0.5);
    double many = quantile(large.seconds, large.runs, 0.5);
    if (job->most_seconds > 0)
        report("  Time with 10,000", many, "s", AT_MOST, job->most_seconds, "beside the emulator");
    report("  Time", many / few, "x", AT_MOST, (double)LARGE / SMALL,
           "%.2f s against %.2f s, in %zu and %zu runs", many, few, large.runs, small.runs);
    report("  The daemon's memory", large.daemon / small.daemon, "x", AT_MOST, flat,
           "%.1f MB against %.1f MB", large.daemon, small.daemon);
    report("  The command's memory", large.command / small.command, "x", AT_MOST, flat,
           "%.1f MB against %.1f MB", large.command, small.command);
    for (enum request_kind kind = 0; kind < REQUEST_KINDS; kind++) {
        struct samples *samples = &large.samples[kind];
        report(kind == READS ? "  READ p99" : "  WRITE p99", percentile(samples, 0.99), "ms",
               AT_MOST, larger(UNFELT_MS, TIMES_IDLE * idle[kind]),
               "idle %.2f ms; median %.2f ms, worst %.1f ms, of %zu", idle[kind],
               percentile(samples, 0.5), percentile(samples, 1), samples->count);
        free(samples->values);
        free(small.samples[kind].values);
    }
}

void bench_job(const char *name)
{
    const struct job *first = jobs;
    while (name && first->name && strcmp(first->name, name) != 0)
        first++;
    if (!first->name)
        die("there is no job \"%s\": they are import, check, export, mount, verify, backup and "
            "prune",
            name);
    puts("Jobs on 10,000 disks against 1,000, beside an emulator");
    double idle[REQUEST_KINDS];
    measure_idle(idle);
    for (const struct job *job = first; job->name && (!name || job == first); job++)
        report_job(job, idle);
}

void bench_jobs(void)
{
    bench_job(NULL);
}
