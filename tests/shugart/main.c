/*
 * shugart_model PORT: takes commands as lines of `NAME NUMBER NUMBER HEX`, and answers each with a
 * line of its outcome, the state of the cable, and any sectors in hex. Log lines start with `#`.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cable.h"
#include "controller.h"
#include "server.h"

#define STEP_TIME (6 * MS)

enum {
    MOST_BYTES = 16 * 1024
};

struct command {
    const char *name;
    long first, second;
    struct hr_span bytes;
};

static bool is(const struct command *command, const char *name)
{
    return strcmp(command->name, name) == 0;
}

static void step(long count)
{
    cable_set(IN_INWARD, count > 0 ? IN_INWARD : 0);
    for (long i = 0; i < labs(count); i++) {
        cable_step();
        cable_pass_to(cable_now() + STEP_TIME);
    }
}

static void set_up(struct controller *controller, const struct command *command)
{
    unsigned number = (unsigned)command->first;
    if (is(command, "lines")) {
        cable_set(number, (unsigned)command->second);
    } else if (is(command, "step")) {
        step(command->first);
    } else if (is(command, "wait")) {
        server_catch_up(cable_now() / MS);
        cable_pass_to(cable_now() + number * MS);
    } else if (is(command, "density")) {
        controller->mfm = number;
    } else if (is(command, "speed")) {
        controller->speed = (int)command->first;
    } else if (is(command, "jitter")) {
        controller->jitter = number;
        controller->precomp = (unsigned)command->second;
    } else if (is(command, "break-off")) {
        controller->break_off = number;
    } else if (is(command, "delay")) {
        server_set_delay(number);
    } else if (is(command, "fault")) {
        server_set_fault(number);
    } else {
        abort();
    }
}

static enum outcome run(struct controller *controller, const struct command *command,
                        struct hr_writer *out)
{
    if (is(command, "read"))
        return read_sector(controller, (unsigned)command->first, out);
    if (is(command, "address"))
        return read_address(controller, out);
    if (is(command, "turn"))
        return read_turn(controller, out);
    if (is(command, "write"))
        return write_sector(controller, (unsigned)command->first, (uint8_t)command->second,
                            command->bytes);
    if (is(command, "format"))
        return write_track(controller, command->bytes);
    set_up(controller, command);
    return DONE;
}

/* The command's bytes take the place of their digits. */
static struct command parse(char *line)
{
    char *rest = line;
    struct command command = {.name = strsep(&rest, " ")};
    command.first = strtol(rest, &rest, 10);
    command.second = strtol(rest, &rest, 10);
    uint8_t *bytes = (uint8_t *)rest++;
    size_t size = strlen(rest) / 2;
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)strtol((char[]){rest[2 * i], rest[2 * i + 1], '\0'}, NULL, 16);
    command.bytes = hr_span_of(bytes, size);
    return command;
}

static void answer(enum outcome outcome, struct hr_span sectors)
{
    static const char digits[] = "0123456789abcdef";
    printf("%d %u %u %u %" PRIu64 " %" PRIu64 " ", outcome, cable_outputs(), cable_indexes(),
           cable_unsaved(), cable_now() / US, cable_stood_still() / US);
    for (size_t i = 0; i < sectors.size; i++) {
        putchar_unlocked(digits[sectors.data[i] >> 4]);
        putchar_unlocked(digits[sectors.data[i] & 15]);
    }
    putchar('\n');
    fflush(stdout);
}

int main(int argc, char **argv)
{
    static char line[3 * MOST_BYTES];
    static uint8_t sectors[MOST_BYTES];
    struct controller controller = {.dice = {1}};
    if (argc != 2)
        return EXIT_FAILURE;
    cable_start((uint16_t)strtol(argv[1], NULL, 10));
    while (fgets(line, sizeof line, stdin)) {
        struct command command = parse(line);
        struct hr_writer out = hr_writer_at(sectors, sizeof sectors, 0);
        enum outcome outcome = run(&controller, &command, &out);
        answer(outcome, hr_written(&out));
    }
    return EXIT_SUCCESS;
}
