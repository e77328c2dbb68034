#include "job_list.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "disks.h"
#include "peer.h"

enum {
    FIRST_DISK = PROBED_DISK + 1,
    FOLDERS = 10,
    /* One disk in so many has an episode of so many writes, and the first has more for each disk.
     */
    WRITTEN_EVERY = 10,
    EPISODE_WRITES = 50,
    LONG_EPISODE_WRITES = 5,
    NAME_SIZE = 64,
};

struct name {
    char text[NAME_SIZE];
};

static struct name name_of(const char *start, unsigned number, const char *ending)
{
    struct name name;
    snprintf(name.text, sizeof name.text, "%s%u%s", start, number, ending);
    return name;
}

static unsigned writes_to(unsigned disk, unsigned disks)
{
    if (disk == FIRST_DISK)
        return LONG_EPISODE_WRITES * disks;
    return disk % WRITTEN_EVERY == FIRST_DISK ? EPISODE_WRITES : 0;
}

static unsigned all_writes(unsigned disks)
{
    return writes_to(FIRST_DISK, disks) + (disks / WRITTEN_EVERY - 1) * EPISODE_WRITES;
}

static void write_archive(unsigned disks)
{
    struct name name = name_of("disks", disks, ".zip");
    if (access(name.text, F_OK) == 0)
        return;
    struct hr_writer zip = zip_of_disks(FIRST_DISK, PROBED_DISK + disks, FOLDERS);
    write_file(name.text, hr_written(&zip));
    buffer_free(&zip);
}

static void require_words(const struct program *program, const char *words)
{
    if (!strstr(program->last_line, words))
        die("the command said \"%s\", and not \"%s\"", program->last_line, words);
}

static struct program run_import(unsigned disks)
{
    struct name archive = name_of("disks", disks, ".zip");
    struct name result = name_of("", disks, " imported, 0 already there, 0 skipped, 0 failed.");
    struct program import =
        program_run(WORDS(HUBRING_COMMAND, "import", archive.text), 0, result.text);
    if (import.lines != 1)
        die("import did not say \"%s\"", result.text);
    return import;
}

static void write_history(const struct server *server, unsigned disks)
{
    struct peer peer = peer_connect(server, WIRE, "bench");
    for (unsigned disk = FIRST_DISK; disk <= PROBED_DISK + disks; disk += WRITTEN_EVERY) {
        peer_open(&peer, disk, HR_MODE_WRITE);
        for (unsigned left = writes_to(disk, disks); left; left -= EPISODE_WRITES)
            peer_write(&peer, EPISODE_WRITES);
        peer_close(&peer);
    }
    peer_disconnect(&peer);
}

static void make_library(const char *database, unsigned disks)
{
    struct server server = start_hubring(database, NULL);
    add_disks(&server, PROBED_DISK, PROBED_DISK);
    if (disks) {
        command_use(&server);
        run_import(disks);
        write_history(&server, disks);
        server_call(&server, "GET", "/disks", hr_span_of(NULL, 0)); /* which has it summarised */
    }
    server_stop(&server);
}

void prepare_library(const struct job *job, unsigned disks, const char *database)
{
    write_archive(disks);
    unsigned present = job->fills ? 0 : disks;
    struct name original = name_of("library", present, ".db");
    if (access(original.text, F_OK) != 0)
        make_library(original.text, present);
    program_run(WORDS("cp", original.text, (char *)database), 0, "");
    program_run(WORDS("sync", (char *)database), 0, "");
}

static struct program run_check(unsigned disks)
{
    struct program check = program_run(WORDS(HUBRING_COMMAND, "check", "--all"), 1, "I0");
    require_words(&check, name_of(" of ", PROBED_DISK + disks, " disks have faults").text);
    if (check.lines != disks / FAULTY_EVERY)
        die("check named the faulty file of %u disks", check.lines);
    return check;
}

static struct program run_export(unsigned disks)
{
    (void)disks;
    return program_run(WORDS(HUBRING_COMMAND, "export", "--all", "-o", "exported"), 0, "");
}

static void check_export(unsigned disks)
{
    for (unsigned disk = FIRST_DISK; disk <= PROBED_DISK + disks; disk++) {
        static uint8_t imported[LASER_IMAGE_SIZE], exported[LASER_IMAGE_SIZE + 1];
        struct name path = name_of("exported/disk", disk, ".bin");
        make_disk(disk, imported);
        FILE *file = fopen(path.text, "rb");
        if (!file || fread(exported, 1, sizeof exported, file) != sizeof imported ||
            (memcmp(exported, imported, sizeof imported) != 0) != (writes_to(disk, disks) > 0))
            die("%s is missing or wrong", path.text);
        fclose(file);
    }
    /* They stay until the end: ext4 may be slow to make files after many were removed. */
    char aside[] = "exported-XXXXXX";
    if (!mkdtemp(aside) || rename("exported", aside) != 0)
        die("cannot move the exported images aside");
}

/* The time is that of ls, and the memory that of the mount. */
static struct program run_listing(unsigned disks)
{
    mkdir("mounted", 0700);
    struct program mount = program_start(WORDS(HUBRING_COMMAND, "mount", "mounted"), STDIN_FILENO);
    if (!fgets(mount.last_line, sizeof mount.last_line, mount.output))
        die("hubring mount did not start");
    struct program ls =
        program_run(WORDS("ls", "-l", "mounted"), 0, name_of(" ", LASER_IMAGE_SIZE, " ").text);
    program_stop(&mount);
    if (ls.lines != PROBED_DISK + disks)
        die("ls gave the size of %u disks", ls.lines);
    ls.memory = mount.memory;
    return ls;
}

static struct program run_verify(unsigned disks)
{
    struct program verify = program_run(WORDS(HUBRING_COMMAND, "verify"), 0, "");
    struct name start = name_of("Checked ", PROBED_DISK + disks, " disks and ");
    require_words(&verify, start.text);
    if (strtoul(verify.last_line + strlen(start.text), NULL, 10) < disks + all_writes(disks))
        die("verify left out revisions: %s", verify.last_line);
    return verify;
}

static struct program run_backup(unsigned disks)
{
    (void)disks;
    return program_run(WORDS(HUBRING_COMMAND, "backup", "backup.db"), 0, "");
}

static void check_backup(unsigned disks)
{
    struct server restored = start_hubring("backup.db", NULL);
    server_call(&restored, "GET", name_of("/disks/", PROBED_DISK + disks, "/image").text,
                hr_span_of(NULL, 0));
    server_stop(&restored);
    unlink("backup.db");
}

/* The last revision of each episode stays. */
static struct program run_prune(unsigned disks)
{
    struct program prune = program_run(WORDS(HUBRING_COMMAND, "prune"), 0, "");
    unsigned written = disks / WRITTEN_EVERY;
    require_words(&prune, name_of("Discarded ", all_writes(disks) - written, " revisions").text);
    return prune;
}

const struct job jobs[] = {
    {"import", "import", run_import, .fills = true, .changes = true, .most_seconds = 20},
    {"check", "check --all", .run = run_check},
    {"export", "export --all", run_export, .check = check_export},
    {"mount", "ls -l on a mount", run_listing, .needs_fuse = true},
    {"verify", "verify", .run = run_verify},
    {"backup", "backup", run_backup, .check = check_backup},
    {"prune", "prune", run_prune, .changes = true, .preload = NEXT_MONTH},
    {0},
};
