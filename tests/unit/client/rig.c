#include "rig.h"

#include <fcntl.h>
#include <ftw.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 256,
    MOST_WORDS = 16,
};

static pid_t launch(const char *const *words, int output)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        execv(words[0], (char *const *)words);
        _exit(EXIT_FAILURE);
    }
    close(output);
    return child;
}

static unsigned port_after(const char *line, const char *label)
{
    const char *found = strstr(line, label);
    return found ? (unsigned)strtoul(found + strlen(label), NULL, 10) : 0;
}

void rig_start(struct rig *rig)
{
    char database[TEXT_SIZE], port[TEXT_SIZE], http_port[TEXT_SIZE], line[TEXT_SIZE];
    snprintf(database, sizeof database, "%s/library.db", rig->folder);
    snprintf(port, sizeof port, "%u", rig->port);
    snprintf(http_port, sizeof http_port, "%u", rig->http_port);
    const char *program = HUBRING_BUILD "/hubringd";
    const char *words[] = {program, "--db", database, "--port", port, "--http-port", http_port, 0};
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    rig->daemon = launch(words, ends[1]);

    FILE *output = fdopen(ends[0], "r");
    do
        assert_non_null(fgets(line, sizeof line, output));
    while (!strstr(line, "tcp="));
    fclose(output);
    rig->port = port_after(line, "tcp=127.0.0.1:");
    rig->http_port = port_after(line, "http=127.0.0.1:");
    assert_true(rig->port && rig->http_port);
}

void rig_kill(struct rig *rig)
{
    kill(rig->daemon, SIGKILL);
    waitpid(rig->daemon, NULL, 0);
    rig->daemon = 0;
}

void rig_command(const struct rig *rig, const char *const *words)
{
    char url[TEXT_SIZE];
    snprintf(url, sizeof url, "http://127.0.0.1:%u", rig->http_port);
    const char *all[MOST_WORDS] = {HUBRING_BUILD "/hubring", "--server", url};
    for (size_t i = 3; *words; i++)
        all[i] = *words++;
    int status;
    waitpid(launch(all, open("/dev/null", O_WRONLY | O_CLOEXEC)), &status, 0);
    assert_int_equal(status, 0);
}

struct hubring *connect_client(const char *name, unsigned port)
{
    struct hubring *client = hubring_new(name);
    hubring_set_timeouts(client, PATIENCE_MS, 0);
    assert_int_equal(hubring_connect(client, NULL, port), HUBRING_OK);
    return client;
}

int rig_set_up(void **state)
{
    struct rig *rig = *state = calloc(1, sizeof *rig);
    *rig = (struct rig){.folder = "/tmp/hubring-client-XXXXXX"};
    assert_non_null(mkdtemp(rig->folder));
    setenv("XDG_CONFIG_HOME", rig->folder, 1);
    unsetenv("HUBRING_TOKEN");
    rig_start(rig);
    RIG_COMMAND(rig, "new", "work", "--system", "laser");
    rig->client = connect_client("one", rig->port);
    rig->other = connect_client("other", rig->port);
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int rig_tear_down(void **state)
{
    struct rig *rig = *state;
    hubring_free(rig->client);
    hubring_free(rig->other);
    if (rig->daemon)
        rig_kill(rig);
    int result = nftw(rig->folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
    free(rig);
    return result;
}

struct hubring_disk *open_disk(struct hubring *client, const char *name, unsigned mode)
{
    struct hubring_disk *disk;
    if (hubring_open(client, name, mode, &disk))
        fail_msg("%s", hubring_message(client));
    return disk;
}

static struct hubring_address on_track_one(unsigned n)
{
    return (struct hubring_address){.cylinder = 1, .n = (uint16_t)n};
}

int fill_sector(struct hubring_disk *disk, unsigned n, uint8_t value)
{
    uint8_t data[SECTOR_SIZE];
    memset(data, value, sizeof data);
    return hubring_write(disk, on_track_one(n), 0, data, sizeof data);
}

uint8_t sector_value(struct hubring_disk *disk, unsigned n)
{
    struct hubring_sector sector;
    assert_int_equal(hubring_read(disk, on_track_one(n), &sector), HUBRING_OK);
    assert_int_equal(sector.size, SECTOR_SIZE);
    assert_memory_equal(sector.data, sector.data + 1, SECTOR_SIZE - 1);
    return sector.data[0];
}

struct hubring_event await_event(struct hubring *client, unsigned kind)
{
    for (const struct hubring_event *event; (event = hubring_next_event(client, PATIENCE_MS));)
        if (event->kind == kind)
            return *event;
    fail_msg("no event of kind %u came", kind);
    return (struct hubring_event){0};
}

int listen_on_loopback(unsigned *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(listener, 4), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    *port = ntohs(address.sin_port);
    return listener;
}
