/*
 * di40_ports PORT TOKEN: works the DI40 by lines of standard input. "WAIT VALUE" writes to port 10h
 * after WAIT T-states, as in the recordings of the real DOS. Any other line is "COMMAND HEX
 * [TEXT]", and is answered by a line that starts with "=". Notices are lines that start with "!".
 */
#include <ctype.h>
#include <hubring_di40.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HERTZ = 3546900,
    PORT_LATCH = 0x10,
    PORT_DATA,
    PORT_CLOCK,
    POLL = 22, /* this and the next are in T-states */
    SAMPLE = 50,
    TWO_REVOLUTIONS = 2 * 18 * 154 * 8, /* in bits */
    LINE_SIZE = 512,
};

struct rig {
    struct hubring_di40 *di40;
    uint64_t now;
    uint64_t number; /* these two are the command's arguments */
    const char *text;
};

static uint8_t in_after(struct rig *rig, unsigned wait, unsigned port)
{
    return hubring_di40_in(rig->di40, rig->now += wait, port);
}

/* -1 if the drive is silent for a tenth of a second. */
static int read_bit(struct rig *rig)
{
    for (int polls = 0; !in_after(rig, POLL, PORT_CLOCK); polls++) {
        if (polls == HERTZ / 10 / POLL)
            return -1;
    }
    return in_after(rig, SAMPLE, PORT_DATA) & 1;
}

/* Reads until the bits of the number have gone by. */
static void do_find(struct rig *rig)
{
    uint64_t mask = UINT64_MAX >> __builtin_clzll(rig->number);
    uint64_t bits = 0;
    int bit = 0;
    for (int i = 0; i < TWO_REVOLUTIONS && bit >= 0 && (bits & mask) != rig->number; i++) {
        bit = read_bit(rig);
        bits = bits << 1 | (bit > 0);
    }
    printf("= %s\n", bit < 0 ? "silent" : (bits & mask) == rig->number ? "found" : "missing");
}

static void do_read(struct rig *rig)
{
    fputs("= ", stdout);
    for (uint64_t i = 0; i < rig->number; i++) {
        unsigned byte = 0;
        for (int bit = 0; bit < 8; bit++)
            byte = byte << 1 | (read_bit(rig) > 0);
        printf("%02x", byte);
    }
    putchar('\n');
}

static void do_in(struct rig *rig)
{
    printf("= %d\n", in_after(rig, POLL, (unsigned)rig->number));
}

static void do_poll(struct rig *rig)
{
    hubring_di40_poll(rig->di40, rig->now += rig->number);
    puts("=");
}

static void do_drive(struct rig *rig)
{
    const struct hubring_di40_drive *drive = hubring_di40_drive(rig->di40, (unsigned)rig->number);
    if (drive)
        printf("= %u %u %s\n", drive->flags, drive->cylinder, drive->name ? drive->name : "");
    else
        puts("=");
}

static void do_insert(struct rig *rig)
{
    int status = hubring_di40_insert(rig->di40, (unsigned)rig->number, rig->text);
    printf("= %s\n", hubring_status_name(status));
}

static void do_flush(struct rig *rig)
{
    int status = hubring_di40_flush(rig->di40);
    printf("= %s\n", hubring_status_name(status));
}

static void do_image(struct rig *rig)
{
    static uint8_t image[HUBRING_DI40_MAX_IMAGE];
    size_t size = hubring_di40_image(rig->di40, (unsigned)rig->number, image);
    fputs("= ", stdout);
    for (size_t i = 0; i < size; i++)
        printf("%02x", image[i]);
    putchar('\n');
}

static void do_discard(struct rig *rig)
{
    hubring_di40_discard(rig->di40, (unsigned)rig->number);
    puts("=");
}

static bool run_line(struct rig *rig, char *line)
{
    static const struct {
        const char *name;
        void (*run)(struct rig *rig);
    } commands[] = {
        {"find", do_find},   {"read", do_read},   {"in", do_in},
        {"poll", do_poll},   {"drive", do_drive}, {"insert", do_insert},
        {"flush", do_flush}, {"image", do_image}, {"discard", do_discard},
    };
    if (isdigit((unsigned char)*line)) {
        rig->now += strtoull(line, &line, 10);
        hubring_di40_out(rig->di40, rig->now, PORT_LATCH, (uint8_t)strtoul(line, NULL, 16));
        return true;
    }
    line[strcspn(line, "\n")] = '\0';
    const char *name = strsep(&line, " ");
    rig->number = line ? strtoull(strsep(&line, " "), NULL, 16) : 0;
    rig->text = line;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (strcmp(name, commands[i].name) == 0) {
            commands[i].run(rig);
            return fflush(stdout) == 0;
        }
    }
    return false;
}

static void print_notice(void *context, const struct hubring_di40_notice *notice)
{
    (void)context;
    printf("! %u %u %s\n", notice->kind, notice->unit, notice->text);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    struct hubring *client = hubring_new("laser");
    if (!client || hubring_set_token(client, argv[2]))
        abort();
    (void)hubring_connect(client, NULL, (unsigned)strtoul(argv[1], NULL, 10));
    struct rig rig = {.di40 = hubring_di40_new(client, HERTZ, print_notice, NULL)};
    hubring_set_timeouts(client, 30000, 0); /* a busy machine is no outage */
    bool understood = rig.di40;
    for (char line[LINE_SIZE]; understood && fgets(line, sizeof line, stdin);)
        understood = run_line(&rig, line);
    hubring_di40_free(rig.di40);
    hubring_free(client);
    return understood ? EXIT_SUCCESS : EXIT_FAILURE;
}
