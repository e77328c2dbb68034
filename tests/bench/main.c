/* benchmark [PART...] works in the current folder. docs/reference/performance.md has the method. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "bench.h"

static const struct part {
    const char *name;
    void (*run)(void);
} parts[] = {
    {"speed", bench_speed},       {"latency", bench_latency},     {"history", bench_history},
    {"disks", bench_disks},       {"footprint", bench_footprint}, {"siege", bench_siege},
    {"share", bench_share},       {"jobs", bench_jobs},           {"siege-tls", bench_siege_tls},
    {"fairness", bench_fairness},
};

static const struct part *part_named(const char *name)
{
    for (size_t i = 0; i < HR_COUNT(parts); i++)
        if (strcmp(parts[i].name, name) == 0)
            return &parts[i];
    die("there is no part \"%s\": they are speed, latency, history, disks, footprint, siege, "
        "siege-tls, fairness, share, jobs and jobs:JOB",
        name);
}

int main(int argc, char **argv)
{
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    signal(SIGPIPE, SIG_IGN);

    for (int i = 1; i < argc; i++) {
        if (strncmp(argv[i], "jobs:", strlen("jobs:")) == 0)
            bench_job(argv[i] + strlen("jobs:"));
        else
            part_named(argv[i])->run();
    }
    for (size_t i = 0; argc == 1 && i < HR_COUNT(parts); i++)
        parts[i].run();
    return EXIT_SUCCESS;
}
