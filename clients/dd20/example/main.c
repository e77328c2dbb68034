/*
 * A text-mode Laser 310 whose disks are in a Hubring library. It shows how to use the DI40 ports.
 */
#include "script.h"
#include "terminal.h"
#include "unsaved.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_USAGE = 2
};

static const char usage[] =
    "usage: laser310 --basic ROM [--dos ROM] [OPTION...] [DISK [DISK]]\n"
    "\n"
    "Runs a Laser 310 in text mode. A drive for which no DISK of the library is named\n"
    "holds what `hubring insert` puts there. HUBRING_TOKEN may hold a token.\n"
    "\n"
    "  --basic ROM    the file for 0000h, of up to 16 KB\n"
    "  --dos ROM      the file for 4000h, of up to 8 KB\n"
    "  --host HOST    the server (127.0.0.1)\n"
    "  --port PORT    its TCP port (7310)\n"
    "  --client NAME  the name in the history, which the drives belong to (laser310)\n"
    "\n"
    "In a terminal, Ctrl-C is BREAK and Ctrl-D quits. Any other input is a script:\n"
    "\n"
    "  type TEXT      types the text and RETURN\n"
    "  break          presses BREAK\n"
    "  wait TEXT      runs until the screen's last line that is not blank has the text\n"
    "  run SECONDS    runs for that much of the machine's time\n"
    "  screen         prints the screen's 16 lines\n";

struct options {
    const char *basic, *dos, *host, *client;
    unsigned port;
    char **disks; /* up to a NULL */
};

static volatile sig_atomic_t told_to_quit;

static void note_signal(int number)
{
    (void)number;
    told_to_quit = true;
}

/* No signal that can be caught may end the program before its writes are saved. */
static void catch_signals(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
}

static _Noreturn void misuse(const char *fault)
{
    if (fault)
        fprintf(stderr, "laser310: %s\n", fault);
    fputs("Try `laser310 --help`.\n", stderr);
    exit(EXIT_USAGE);
}

static unsigned parse_port(const char *text)
{
    char *end;
    unsigned long port = strtoul(text, &end, 10);
    if (*end || port == 0 || port > UINT16_MAX)
        misuse("--port takes a number from 1 to 65535");
    return (unsigned)port;
}

static struct options parse_options(int argc, char **argv)
{
    static const struct option known[] = {
        {"basic", required_argument, NULL, 'b'},
        {"dos", required_argument, NULL, 'd'},
        {"host", required_argument, NULL, 'H'},
        {"port", required_argument, NULL, 'p'},
        {"client", required_argument, NULL, 'c'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    struct options options = {.client = "laser310"};
    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        if (option == 'b')
            options.basic = optarg;
        else if (option == 'd')
            options.dos = optarg;
        else if (option == 'H')
            options.host = optarg;
        else if (option == 'p')
            options.port = parse_port(optarg);
        else if (option == 'c')
            options.client = optarg;
        else if (option == 'h')
            exit(fputs(usage, stdout) < 0);
        else
            misuse(NULL);
    }
    if (!options.basic)
        misuse("--basic must name a ROM file");
    if (argc - optind > HUBRING_DI40_UNITS)
        misuse("there are only two drives");
    options.disks = argv + optind;
    return options;
}

static bool load_rom(struct machine *machine, const char *path, size_t start, size_t end)
{
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(machine->memory + start, 1, end - start, file) : 0;
    bool fits = size > 0 && fgetc(file) == EOF;
    if (!file || ferror(file))
        machine_say(machine, "cannot read %s: %s", path, strerror(errno));
    else if (!fits)
        machine_say(machine, "%s is no ROM for %04zXh, which has 1 to %zu bytes", path, start,
                    end - start);
    if (file)
        fclose(file);
    return fits;
}

static void show_notice(void *context, const struct hubring_di40_notice *notice)
{
    machine_say(context, "%s", notice->text);
}

static bool attach_drives(struct machine *machine, const struct options *options)
{
    machine->before_frame = keep_stranded;
    struct hubring *client = machine->client = hubring_new(options->client);
    bool failed = !client || hubring_set_token(client, getenv("HUBRING_TOKEN")) ||
                  hubring_connect(client, options->host, options->port);
    if (!failed)
        machine->di40 = hubring_di40_new(client, HERTZ, show_notice, machine);
    for (unsigned i = 0; machine->di40 && !failed && options->disks[i]; i++)
        failed = hubring_di40_insert(machine->di40, i + 1, options->disks[i]);
    if (failed || !machine->di40)
        machine_say(machine, "%s", failed ? hubring_message(client) : strerror(ENOMEM));
    return !failed && machine->di40;
}

static bool run(struct machine *machine)
{
    if (!machine_power_on(machine)) {
        machine_say(machine, "%s", strerror(ENOMEM));
        return false;
    }
    catch_signals();
    bool ran = isatty(STDIN_FILENO) ? run_in_terminal(machine) : run_script(machine);
    z80ex_destroy(machine->cpu);
    return keep_unsaved(machine) && ran;
}

int main(int argc, char **argv)
{
    static struct machine machine;
    struct options options = parse_options(argc, argv);
    machine.told_to_quit = &told_to_quit;
    bool succeeded = load_rom(&machine, options.basic, BASIC_START, DOS_START) &&
                     (!options.dos || load_rom(&machine, options.dos, DOS_START, DOS_END)) &&
                     attach_drives(&machine, &options) && run(&machine);
    hubring_di40_free(machine.di40);
    hubring_free(machine.client);
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
