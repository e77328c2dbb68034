#include "options.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "alloc.h"
#include "endpoint.h"
#include "text.h"

enum {
    DEFAULT_GAP = 5000, /* milliseconds */
    MAX_GAP_SECONDS = 24 * 60 * 60,
    DEFAULT_KEEP = 7,
    MAX_KEEP = 10000,
    FIRST_FLAG = 256, /* what getopt_long gives for the first row of the table */
};

#define DEFAULT_ADDRESS "127.0.0.1"
#define HOST_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789.-_:[]"

/* A flag's reader. When it gives false, the value is not what the table says it must be. */
typedef bool reader(struct options *options, const char *value);

static bool read_database(struct options *options, const char *value)
{
    return *value && snprintf(options->database, PATH_MAX, "%s", value) < PATH_MAX;
}

/* Sets the address in its usual spelling, and requires tokens unless it is loopback. */
static bool read_address(struct options *options, const char *value)
{
    char bare[INET6_ADDRSTRLEN + 1];
    size_t length = strlen(value);
    if (length > 2 && value[0] == '[' && value[length - 1] == ']')
        text_copy(bare, sizeof bare, hr_span_of(value + 1, length - 2));
    else
        TEXT_SET(bare, strcasecmp(value, "localhost") == 0 ? DEFAULT_ADDRESS : value);

    union endpoint endpoint;
    if (!endpoint_parse(&endpoint, bare, 0))
        return false;
    endpoint_address(&endpoint, options->address);
    options->http.require_token |= !endpoint_is_loopback(&endpoint);
    return true;
}

static bool parse_port(const char *value, unsigned *port)
{
    unsigned long number = strtoul(value, NULL, 10);
    *port = (unsigned)number;
    return *value && !value[strspn(value, "0123456789")] && number <= UINT16_MAX;
}

static bool read_tcp_port(struct options *options, const char *value)
{
    options->tcp = strcmp(value, "off") != 0;
    return !options->tcp || parse_port(value, &options->tcp_port);
}

static bool read_http_port(struct options *options, const char *value)
{
    return parse_port(value, &options->http.port);
}

static bool read_gap(struct options *options, const char *value)
{
    char *end;
    double seconds = strtod(value, &end);
    bool number = end > value && (!*end || strcmp(end, "s") == 0);
    if (!number || !(seconds >= 0.001 && seconds <= MAX_GAP_SECONDS))
        return false;
    options->episode_gap = (int64_t)(seconds * 1000 + 0.5);
    return true;
}

static void drop_suffix(char *text, const char *suffix)
{
    size_t length = strlen(text), size = strlen(suffix);
    if (length >= size && strcmp(text + length - size, suffix) == 0)
        text[length - size] = '\0';
}

/* Spells it as a browser would: in lower case, with no slash and no default port at its end. */
static bool read_origin(struct options *options, const char *value)
{
    size_t size = strlen(value) + 1;
    char *origin = xcalloc(size, 1);
    options->origins = xgrow(options->origins, options->http.origin_count, sizeof(char *));
    options->origins[options->http.origin_count++] = origin;
    options->http.origins = (const char *const *)options->origins;

    text_copy(origin, size, hr_span_of_text(value));
    text_fold(origin);
    drop_suffix(origin, "/");
    if (strncmp(origin, "http:", strlen("http:")) == 0)
        drop_suffix(origin, ":80");
    if (strncmp(origin, "https:", strlen("https:")) == 0)
        drop_suffix(origin, ":443");
    const char *host = strstr(origin, "://");
    if (!host || host == origin)
        return false;
    host += strlen("://");
    return *host && !host[strspn(host, HOST_LETTERS)];
}

static bool read_cert(struct options *options, const char *value)
{
    options->http.tls_cert = value;
    return *value;
}

static bool read_key(struct options *options, const char *value)
{
    options->http.tls_key = value;
    return *value;
}

static bool set_task(struct options *options, enum task task, const char *backup)
{
    options->task_count += options->task != task;
    options->task = task;
    options->backup = backup;
    return !backup || *backup;
}

static bool read_backup_folder(struct options *options, const char *value)
{
    return set_task(options, TASK_BACK_UP, value);
}

static bool read_keep(struct options *options, const char *value)
{
    unsigned long number = strtoul(value, NULL, 10);
    options->keep = (unsigned)number;
    return text_is_number(value) && number >= 1 && number <= MAX_KEEP;
}

static bool read_verify(struct options *options, const char *value)
{
    return set_task(options, TASK_VERIFY, value);
}

static bool read_restore(struct options *options, const char *value)
{
    return set_task(options, TASK_RESTORE, value);
}

static bool read_sha256(struct options *options, const char *value)
{
    options->sha256 = value;
    return is_hash_text(value);
}

static const struct flag {
    const char *name;
    const char *value;    /* its name in the help, or NULL if there is none */
    reader *read;         /* of that value */
    const char *expected; /* what it must be */
    const char *help;
} flags[] = {
    {"db", "FILE", read_database, "a file's name",
     "the library (default $XDG_DATA_HOME/hubring/library.db)"},
    {"listen", "ADDR", read_address, "an IP address, such as 0.0.0.0 for all of this machine's",
     "IP address (default " DEFAULT_ADDRESS "); all but loopback need tokens"},
    {"port", "N", read_tcp_port, "a number from 0 to 65535, or off",
     "plain TCP port (default 7310); 0 picks one, `off` has none"},
    {"http-port", "N", read_http_port, "a number from 0 to 65535",
     "web UI, API and WebSocket port (default 8310); 0 picks one"},
    {"allow-origin", "ORIGIN", read_origin, "one origin with no path, such as https://example.org",
     "let that site's pages read and write disks; may be repeated"},
    {"tls-cert", "FILE", read_cert, "a file's name", "serve HTTPS and WSS with this PEM chain"},
    {"tls-key", "FILE", read_key, "a file's name", "the certificate's PEM private key"},
    {"episode-gap", "SECONDS", read_gap, "a number of seconds from 0.001 to 86400",
     "the pause that ends an episode (default 5)"},
    {"require-token", NULL, NULL, NULL, "need tokens on loopback too"},
    {"no-announce", NULL, NULL, NULL, "do not announce the server on the network with Avahi"},
    {"reset-admin-token", NULL, NULL, NULL, "replace the token in FILE.admin-token, and exit"},
    {"backup-to", "DIR", read_backup_folder, "a folder's name",
     "add a verified backup to that folder, and exit"},
    {"keep", "N", read_keep, "a number from 1 to 10000",
     "how many backups --backup-to leaves there (default 7)"},
    {"verify", "FILE", read_verify, "a file's name", "check a backup, print JSON, and exit"},
    {"restore", "FILE", read_restore, "a file's name",
     "put a backup in the library's place, and exit"},
    {"sha256", "HEX", read_sha256, "64 hex digits", "the SHA-256 that the backup must have"},
    {"demo", NULL, NULL, NULL, "give a new library a demo disk of each system"},
    {"version", NULL, NULL, NULL, "print the version, and exit"},
    {"help", NULL, NULL, NULL, "print this, and exit"},
};

static void set_switch(struct options *options, const char *name)
{
    if (strcmp(name, "require-token") == 0)
        options->http.require_token = true;
    else if (strcmp(name, "no-announce") == 0)
        options->announce = false;
    else if (strcmp(name, "demo") == 0)
        options->demo = true;
    else if (strcmp(name, "reset-admin-token") == 0)
        set_task(options, TASK_RESET_ADMIN_TOKEN, NULL);
    else
        options->task = strcmp(name, "version") == 0 ? TASK_VERSION : TASK_HELP;
}

void options_print_help(void)
{
    puts("Usage: hubringd [OPTION]...\n"
         "Serves a library of floppy disks to 8-bit computers and emulators, and keeps\n"
         "every version of every sector. The `hubring` command and the web UI manage it.\n");
    for (const struct flag *flag = flags; flag < flags + HR_COUNT(flags); flag++) {
        char usage[NAME_SIZE];
        text_format(usage, sizeof usage, "--%s %s", flag->name, flag->value ? flag->value : "");
        printf("  %-21s  %s\n", usage, flag->help);
    }
    puts("\nThe TCP port is never encrypted: use it on a network that you trust.");
}

static enum status read_flags(struct options *options, int argc, char **argv, struct error *error)
{
    struct option table[HR_COUNT(flags) + 1] = {0};
    for (size_t i = 0; i < HR_COUNT(flags); i++)
        table[i] = (struct option){flags[i].name, flags[i].value ? required_argument : no_argument,
                                   NULL, FIRST_FLAG + (int)i};

    for (int found; (found = getopt_long(argc, argv, ":h", table, NULL)) != -1;) {
        if (found == 'h') {
            options->task = TASK_HELP;
            continue;
        }
        if (found < FIRST_FLAG && optopt >= FIRST_FLAG)
            return FAIL(error, STATUS_BAD_REQUEST, "--%s %s", flags[optopt - FIRST_FLAG].name,
                        found == ':' ? "needs a value" : "takes no value");
        if (found < FIRST_FLAG && optopt)
            return FAIL(error, STATUS_BAD_REQUEST, "there is no option -%c", optopt);
        if (found < FIRST_FLAG)
            return FAIL(error, STATUS_BAD_REQUEST, "there is no option %s", argv[optind - 1]);

        const struct flag *flag = &flags[found - FIRST_FLAG];
        if (!flag->read)
            set_switch(options, flag->name);
        else if (!flag->read(options, optarg))
            return FAIL(error, STATUS_BAD_REQUEST, "--%s must be %s, not \"%s\"", flag->name,
                        flag->expected, optarg);
    }
    if (optind < argc)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "\"%s\" is no option: name the library with --db, and add disks with "
                    "`hubring import`",
                    argv[optind]);
    return STATUS_OK;
}

static enum status find_database(struct options *options, struct error *error)
{
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    int length = PATH_MAX;
    if (data && *data == '/')
        length = snprintf(options->database, PATH_MAX, "%s/hubring/library.db", data);
    else if (home && *home)
        length = snprintf(options->database, PATH_MAX, "%s/.local/share/hubring/library.db", home);
    if (length < PATH_MAX)
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST, "there is no usable HOME: name the library with --db");
}

enum status options_parse(struct options *options, int argc, char **argv, struct error *error)
{
    *options = (struct options){
        .episode_gap = DEFAULT_GAP,
        .announce = true,
        .tcp = true,
        .tcp_port = HR_TCP_PORT,
        .address = DEFAULT_ADDRESS,
        .http = {.address = options->address, .port = HR_HTTP_PORT},
    };
    enum status status = read_flags(options, argc, argv, error);
    if (status != STATUS_OK || options->task == TASK_HELP || options->task == TASK_VERSION)
        return status;
    if (!options->http.tls_cert != !options->http.tls_key)
        return FAIL(error, STATUS_BAD_REQUEST, "--tls-cert and --tls-key go together");
    if (options->task_count > 1)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "give only one of --reset-admin-token, --backup-to, --verify and --restore");
    if (options->keep && options->task != TASK_BACK_UP)
        return FAIL(error, STATUS_BAD_REQUEST, "--keep goes with --backup-to");
    if (options->sha256 && options->task != TASK_VERIFY && options->task != TASK_RESTORE)
        return FAIL(error, STATUS_BAD_REQUEST, "--sha256 goes with --verify or --restore");
    if (!options->keep)
        options->keep = DEFAULT_KEEP;
    bool settled = *options->database || options->task == TASK_VERIFY;
    return settled ? STATUS_OK : find_database(options, error);
}

void options_free(struct options *options)
{
    for (size_t i = 0; i < options->http.origin_count; i++)
        free(options->origins[i]);
    free(options->origins);
}
