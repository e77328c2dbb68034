/* hubring share through smbclient, against the same smbd and settings on a plain folder. */
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "disks.h"
#include "programs.h"

#define SMBD "/usr/sbin/smbd"

enum {
    DISKS = 10 * 1000,
    IMAGES = 100,
    ROUNDS = 7,
    LOOK_US = 5000,
};

/* Gives the seconds from smbclient's start to its end. It must print `lines` that name a disk. */
static double time_client(unsigned port, char *commands, unsigned lines)
{
    char number[16], line[LINE_SIZE];
    snprintf(number, sizeof number, "%u", port);
    struct program client = program_start(WORDS("smbclient", "//127.0.0.1/hubring", "-N", "-s",
                                                "/dev/null", "-p", number, "-c", commands),
                                          STDIN_FILENO);
    while (fgets(line, sizeof line, client.output)) {
        if (strstr(line, "NT_STATUS"))
            die("smbclient: %s", line);
        lines -= strncmp(line, "  disk", strlen("  disk")) == 0;
    }
    program_finish(&client, "");
    if (client.status != 0 || lines != 0)
        die("smbclient did not do all of \"%s\"", commands);
    return client.seconds;
}

struct samba {
    struct program program;
    unsigned port;
};

static struct samba start_share(const struct server *library, const char *runtime)
{
    char line[LINE_SIZE];
    command_use(library);
    setenv("XDG_RUNTIME_DIR", runtime, 1);
    struct program share =
        program_start(WORDS(HUBRING_COMMAND, "share", "--port", "0"), STDIN_FILENO);
    const char *port = fgets(line, sizeof line, share.output) ? strstr(line, "port ") : NULL;
    if (!port)
        die("hubring share did not start: it needs FUSE and Samba");
    return (struct samba){share, (unsigned)strtoul(port + strlen("port "), NULL, 10)};
}

/* Its configuration is the share's, with other folders and another port. */
static struct samba start_plain_samba(const char *runtime, int input)
{
    struct samba samba = {0};
    char pattern[LINE_SIZE], *here = getcwd(NULL, 0);
    glob_t found;
    close(listen_anywhere(&samba.port));
    snprintf(pattern, sizeof pattern, "%s/hubring-share-*/smb.conf", runtime);
    FILE *config = fopen("plain.conf", "w");
    if (!config || glob(pattern, 0, NULL, &found) != 0)
        die("cannot configure plain Samba");
    fprintf(config, "include = %s\npath = %s/plain\npreexec =\n[global]\nsmb ports = %u\n",
            found.gl_pathv[0], here, samba.port);
    static const char *const folders[] = {"private dir", "lock directory", "state directory",
                                          "cache directory", "pid directory"};
    for (size_t i = 0; i < HR_COUNT(folders); i++)
        fprintf(config, "%s = %s\n", folders[i], runtime);
    fclose(config);
    globfree(&found);

    snprintf(pattern, sizeof pattern, "%s/plain.conf", here);
    free(here);
    samba.program = program_start(
        WORDS(SMBD, "--foreground", "--no-process-group", "-s", pattern, "-l", (char *)runtime),
        input);
    int probe;
    while ((probe = dial(samba.port)) < 0)
        if (usleep(LOOK_US), waitpid(samba.program.process, NULL, WNOHANG) != 0)
            die("plain Samba did not start");
    close(probe);
    return samba;
}

static void write_disks(const char *folder, unsigned first, unsigned count, size_t size)
{
    mkdir(folder, 0700);
    for (unsigned number = first; number < first + count; number++) {
        uint8_t image[LASER_IMAGE_SIZE];
        char path[64];
        make_disk(number, image);
        snprintf(path, sizeof path, "%s/disk%u.dsk", folder, number);
        FILE *file = fopen(path, "wb");
        if (!file || fwrite(image, 1, size, file) != size || fclose(file) != 0)
            die("cannot write %s", path);
    }
}

/* A file leaves the share's spool when the library has it. */
static void wait_for_imports(void)
{
    glob_t found;
    for (double end = now() + 60; glob("hubring/spool/*", 0, NULL, &found) == 0; usleep(LOOK_US)) {
        globfree(&found);
        if (now() > end)
            die("the share has not imported all images");
    }
}

static void time_listing(const struct samba *share, const struct samba *plain)
{
    double ours[ROUNDS], theirs[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        ours[round] = time_client(share->port, "ls", DISKS);
        theirs[round] = time_client(plain->port, "ls", DISKS);
    }
    double first = ours[0];
    report("Open and list, all in one folder", quantile(ours, ROUNDS, 0.5), "s", AT_MOST, 1,
           "the first time %.2f s; plain Samba %.2f s", first, quantile(theirs, ROUNDS, 0.5));
}

static void time_copying(struct server *library, const struct samba *share,
                         const struct samba *plain)
{
    double ours[ROUNDS], theirs[ROUNDS], ratios[ROUNDS], stored[ROUNDS];
    for (unsigned round = 0; round < ROUNDS; round++) {
        char folder[16], commands[64], last[32];
        snprintf(folder, sizeof folder, "new%u", round);
        snprintf(commands, sizeof commands, "lcd %s; prompt; mput *", folder);
        write_disks(folder, DISKS + 1 + round * IMAGES, IMAGES, LASER_IMAGE_SIZE);
        theirs[round] = time_client(plain->port, commands, 0);
        double begun = now();
        ours[round] = time_client(share->port, commands, 0);
        wait_for_imports();
        stored[round] = now() - begun;
        ratios[round] = ours[round] / theirs[round];
        snprintf(last, sizeof last, "/disks/%u", DISKS + (round + 1) * IMAGES);
        server_call(library, "GET", last, hr_span_of(NULL, 0));
    }
    report("Copy 100 images, against plain Samba", quantile(ratios, ROUNDS, 0.5), "x", AT_MOST, 2,
           "%.2f s against %.2f s; all imported after %.2f s", quantile(ours, ROUNDS, 0.5),
           quantile(theirs, ROUNDS, 0.5), quantile(stored, ROUNDS, 0.5));
}

void bench_share(void)
{
    puts("A share of 10,000 disks");
    if (access(SMBD, X_OK) != 0 || access("/dev/fuse", R_OK | W_OK) != 0) {
        puts("Skipped: it needs FUSE and Samba.");
        return;
    }
    struct server library = start_hubring("share.db", NULL);
    struct hr_writer zip = zip_of_disks(1, DISKS, 0);
    server_call(&library, "POST", "/imports", hr_written(&zip));
    buffer_free(&zip);
    write_disks("plain", 1, DISKS, 1); /* a listing does not read them */

    char runtime[] = "/tmp/hubring-bench-XXXXXX"; /* Samba's sockets need a short path */
    int alive[2];                                 /* smbd ends with its input */
    if (!mkdtemp(runtime) || pipe2(alive, O_CLOEXEC) != 0)
        die("cannot make a folder in /tmp");
    struct samba share = start_share(&library, runtime);
    struct samba plain = start_plain_samba(runtime, alive[0]);
    time_listing(&share, &plain);
    time_copying(&library, &share, &plain);

    program_stop(&plain.program);
    program_stop(&share.program);
    server_stop(&library);
    program_run(WORDS("rm", "-rf", "--one-file-system", runtime), 0, "");
    close(alive[0]);
    close(alive[1]);
}
