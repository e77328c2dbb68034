#include "samba_config.h"

#include <string.h>
#include <unistd.h>

#include "output.h"

#define USER_MAP "users"

enum {
    LONGEST_MACHINE = 100
};

static const char server_settings[] =
    "server role = standalone server\n"
    "server string = Hubring\n"
    "server min protocol = SMB2_02\n"
    "server multi channel support = no\n"
    "disable netbios = yes\n"
    "multicast dns register = no\n"
    "load printers = no\n"
    "printcap name = /dev/null\n"
    "disable spoolss = yes\n"
    "host msdfs = no\n"
    "usershare max shares = 0\n"
    "enable core files = no\n"
    "logging = file\n"
    "max log size = 1000\n"
    "unix charset = UTF-8\n"
    /* A machine that vanishes gives up its disks within a minute. */
    "socket options = TCP_NODELAY SO_KEEPALIVE TCP_KEEPIDLE=30 TCP_KEEPINTVL=10 TCP_KEEPCNT=3\n"
    /* With no leases and no oplocks, clients cache nothing: a save comes at once, and a rollback is
       seen. */
    "smb2 leases = no\n"
    "kernel change notify = no\n";

static const char share_settings[] =
    "comment = Disk library\n"
    "oplocks = no\n"
    "level2 oplocks = no\n"
    "durable handles = no\n"
    "csc policy = disable\n"
    /* The mount matches names in any case. Samba would read the whole folder for each new one. */
    "case sensitive = yes\n"
    "mangled names = no\n"
    /* The only attribute is read-only, for a protected disk. */
    "map readonly = yes\n"
    "map archive = no\n"
    "store dos attributes = no\n"
    "ea support = no\n"
    "nt acl support = no\n"
    "posix locking = no\n"
    /* The mount has one thread, so more of them here gain nothing. */
    "aio read size = 0\n"
    "aio write size = 0\n";

static void put_places(FILE *out, const struct run_folder *folder)
{
    static const char *const folders[] = {"private dir",     "lock directory", "state directory",
                                          "cache directory", "pid directory",  "binddns dir"};
    for (size_t i = 0; i < HR_COUNT(folders); i++)
        fprintf(out, "%s = %s\n", folders[i], folder->path.text);
    fprintf(out, "ncalrpc dir = %s\n", run_path(folder, "rpc").text);
    fprintf(out, "log file = %s\n", run_path(folder, RUN_LOG).text);
}

static void put_endpoint(FILE *out, const struct endpoint *endpoint)
{
    fprintf(out, "smb ports = %u\n", endpoint->port);
    if (!endpoint_is_wildcard(endpoint))
        fprintf(out, "bind interfaces only = yes\ninterfaces = %s/%s\n", endpoint->address,
                endpoint_is_ipv6(endpoint) ? "128" : "32");
}

static void put_access(FILE *out, const struct run_folder *folder,
                       const struct share_options *options, const char *account)
{
    if (options->password)
        fprintf(out, "map to guest = never\nrestrict anonymous = 2\nusername map = %s\n",
                run_path(folder, USER_MAP).text);
    else
        fprintf(out,
                "map to guest = bad user\nguest ok = yes\nguest only = yes\n"
                "hosts allow = 127. ::1\nguest account = %s\n",
                account);
}

static void put_share(FILE *out, const struct run_folder *folder, bool read_only)
{
    fprintf(out, "[" SHARE_NAME "]\n%s", share_settings);
    fprintf(out, "path = %s\n", run_path(folder, RUN_MOUNT).text);
    fprintf(out, "read only = %s\n", read_only ? "yes" : "no");
    /* Samba leaves only letters, digits and ". -_" in the name that a client gives itself. */
    fprintf(out, "preexec = /bin/ln -sfn '%%I %%m' %s/%%d\n", run_path(folder, RUN_MACHINES).text);
}

static bool write_text(const struct run_folder *folder, const char *name, const char *text)
{
    return write_file(run_path(folder, name).text, hr_span_of_text(text), OUTPUT_PRIVATE);
}

bool samba_config_write(const struct run_folder *folder, const struct share_options *options,
                        const char *account)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        abort();
    fprintf(out, "[global]\n%s", server_settings);
    put_places(out, folder);
    put_endpoint(out, &options->endpoint);
    put_access(out, folder, options, account);
    put_share(out, folder, options->read_only);
    (void)fclose(out);
    bool written = write_text(folder, RUN_CONFIG, text) &&
                   write_text(folder, USER_MAP, phrase_of("%s = " SHARE_USER "\n", account).text);
    free(text);
    return written;
}

struct phrase samba_machine_of(const struct run_folder *folder, pid_t process)
{
    char line[LONGEST_MACHINE + 1] = "", *name = line;
    ssize_t size = readlinkat(folder->lock, phrase_of(RUN_MACHINES "/%d", process).text, line,
                              LONGEST_MACHINE);
    const char *address = strsep(&name, " ");
    if (size <= 0 || !name)
        return phrase_of("this computer (share)");
    make_printable(name);
    /* Samba has the address, with _ for each colon, in place of a name that was not given. */
    bool named = name[strspn(name, "0123456789.")] && !(strchr(address, ':') && strchr(name, '_'));
    return named ? phrase_of("%s at %s (share)", name, address) : phrase_of("%s (share)", address);
}
