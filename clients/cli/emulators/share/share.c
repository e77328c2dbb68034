#include "share.h"

#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "announce.h"
#include "mount/serve.h"
#include "samba.h"
#include "samba_config.h"

struct share {
    struct relay relay; /* first, so that it stands for the share */
    struct share_options options;
    struct run_folder folder;
    struct samba samba;
    struct share_announcement announcement;
};

static struct phrase host_of(const struct endpoint *endpoint)
{
    char name[HOST_NAME_MAX + 1] = "";
    if (!endpoint_is_wildcard(endpoint) || gethostname(name, sizeof name - 1) != 0)
        return phrase_of("%s", endpoint->address);
    return phrase_of("%s%s", name, strchr(name, '.') ? "" : ".local");
}

/* A path on Windows cannot have colons, so it has a spelling of its own for IPv6. */
static struct phrase windows_path(struct phrase host)
{
    const char *suffix = strchr(host.text, ':') ? ".ipv6-literal.net" : "";
    for (char *colon; (colon = strchr(host.text, ':'));)
        *colon = '-';
    return phrase_of("\\\\%s%s\\" SHARE_NAME, host.text, suffix);
}

static void say_how_to_connect(const struct share_options *options)
{
    const struct endpoint *endpoint = &options->endpoint;
    struct phrase host = host_of(endpoint), path = windows_path(host);
    struct phrase port =
        endpoint->port == SMB_PORT ? phrase_of("%s", "") : phrase_of(":%u", endpoint->port);
    bool brackets = strchr(host.text, ':') != NULL;

    say("The library is shared%s on %s, port %u. Ctrl-C stops it.",
        options->read_only ? " read-only" : "", endpoint->address, endpoint->port);
    if (endpoint->port == SMB_PORT)
        say("  Windows  %s  (in Explorer's address bar)", path.text);
    else
        say("  Windows  net use Z: %s /TCPPORT:%u  (before Windows 11 24H2, only port 445 works)",
            path.text, endpoint->port);
    say("  macOS    smb://%s%s%s%s%s/" SHARE_NAME "  (Finder: Go, Connect to Server)",
        options->password ? SHARE_USER "@" : "", brackets ? "[" : "", host.text,
        brackets ? "]" : "", port.text);
    say("%s", options->password ? "Sign in as " SHARE_USER ", with the share's password."
                                : "Connect as a guest.");
    if (endpoint_is_loopback(endpoint))
        say("Only this computer can reach it. For others, use --listen 0.0.0.0 and a password.");
}

static bool start_share(struct relay *relay)
{
    struct share *share = (struct share *)relay;
    const struct share_options *options = &share->options;
    const struct passwd *user = getpwuid(geteuid());
    if (!user) {
        complain("Samba needs a user with a name, and user %u has none", geteuid());
        return false;
    }
    if (!samba_config_write(&share->folder, options, user->pw_name) ||
        (options->password &&
         !samba_set_password(&share->folder, user->pw_name, options->password)) ||
        !samba_start(&share->samba, &share->folder, &options->endpoint))
        return false;
    say_how_to_connect(options);
    if (options->announce)
        share->announcement = announce_share(&options->endpoint);
    return true;
}

static bool share_is_running(struct relay *relay)
{
    return samba_is_running(&((struct share *)relay)->samba);
}

static void stop_share(struct relay *relay)
{
    struct share *share = (struct share *)relay;
    withdraw_share(&share->announcement);
    samba_stop(&share->samba);
}

static struct phrase machine_of(const struct relay *relay, pid_t process)
{
    return samba_machine_of(&((const struct share *)relay)->folder, process);
}

static bool can_listen(struct endpoint *endpoint)
{
    int error = endpoint_try(endpoint);
    if (error)
        complain("cannot listen on %s, port %u: %s", endpoint->address, endpoint->port,
                 strerror(error));
    if (error == EACCES)
        advise("Only root, or the unit hubring-share, may use that port. --port 4450 is another.");
    else if (error == EADDRINUSE && endpoint->port == SMB_PORT)
        advise("If the system's Samba has it and is not needed: sudo systemctl disable --now smbd");
    return !error;
}

int share_library(struct server *server, struct share_options options)
{
    if (!samba_is_installed() || !can_listen(&options.endpoint))
        return EXIT_FAILED;
    json_auto_t *caller = ASK(server, .path = "/whoami");
    options.read_only |= field_is(caller, "role", "read");
    struct share share = {{start_share, share_is_running, stop_share, machine_of},
                          .options = options};
    if (!caller || !run_folder_create(&share.folder))
        return EXIT_FAILED;
    int status = mount_library(server, run_path(&share.folder, RUN_MOUNT).text, true, &share.relay);
    run_folder_remove(&share.folder);
    return status;
}
