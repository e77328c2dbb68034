/* hubring share. The work is in share/, which is built only where libfuse3 is. */
#include <string.h>

#include "call.h"
#include "share/share.h"

#define PASSWORD_VARIABLE "HUBRING_SHARE_PASSWORD"

enum {
    LONGEST_PASSWORD = 127, /* Windows takes no more */
};

/* Leaves NULL where none is given. */
static bool read_password(const struct call *call, char **password)
{
    const char *path = call_value(call, "password-file"), *variable = getenv(PASSWORD_VARIABLE);
    char *text = path ? read_text(path) : variable && *variable ? copy_text(variable) : NULL;
    unsetenv(PASSWORD_VARIABLE); /* Samba does not need it */
    if (!text)
        return !path;
    *password = copy_text(trim(text));
    free(text);
    if (**password && !strchr(*password, '\n') && strlen(*password) <= LONGEST_PASSWORD)
        return true;
    complain("%s must hold the password alone: one line of 1 to %d bytes",
             path ? path : PASSWORD_VARIABLE, LONGEST_PASSWORD);
    return false;
}

static int share_with(struct call *call, struct share_options *options)
{
    if (!options->password && !endpoint_is_loopback(&options->endpoint)) {
        complain("a share on %s needs a password, since other machines can reach it",
                 options->endpoint.address);
        advise("Give one with --password-file FILE, or in " PASSWORD_VARIABLE ".");
        return EXIT_USAGE;
    }
#ifdef HAVE_FUSE
    return share_library(call->server, *options);
#else
    (void)call;
    return complain("this hubring was built without libfuse3, which share needs");
#endif
}

static int run_share(struct call *call)
{
    const char *address = call_value(call, "listen");
    unsigned long port = SMB_PORT;
    struct share_options options = {.read_only = call_has(call, "read-only"),
                                    .announce = !call_has(call, "no-announce")};
    if (!call_number(call, "--port", call_value(call, "port"), 0, UINT16_MAX, &port))
        return EXIT_USAGE;
    if (!endpoint_parse(&options.endpoint, address ? address : "127.0.0.1", (unsigned)port))
        return call_misused(call, "'%s' is no IP address, such as 192.168.1.20 or 0.0.0.0",
                            address);
    char *password = NULL;
    bool good = read_password(call, &password);
    options.password = password;
    int status = good ? share_with(call, &options) : EXIT_FAILED;
    free(password);
    return status;
}

const struct verb verb_share = {
    .name = "share",
    .summary = "Serve the library as a network folder, for Windows, macOS and MiSTer",
    .description =
        "It runs Samba's smbd over a mount, with a configuration of its own, until Ctrl-C. The "
        "folder is named " SHARE_NAME ". Each save becomes a revision in the name of the machine "
        "that made it, and an image that is copied in is imported.\n"
        "With no password it serves guests, and only on this computer. With one, from a file or "
        "from " PASSWORD_VARIABLE ", the user name is " SHARE_USER ". Everyone who connects has "
        "the role of this command's token: with the read role, the folder is read-only.",
    .examples = "hubring share --port 4450\n"
                "hubring share --listen 0.0.0.0 --password-file ~/share-password",
    .options = OPTIONS(
        {.name = "listen", .value = "ADDRESS", .help = "127.0.0.1 by default; 0.0.0.0 for all"},
        {.name = "port", .value = "N", .help = "445 by default; 0 for any that is free"},
        {.name = "password-file", .value = "PATH", .help = "the file that holds the password"},
        {.name = "no-announce", .help = "do not announce it with Avahi or wsdd"},
        {.name = "read-only", .help = "let nobody write, whatever the token allows"}),
    .run = run_share,
};
