/* Runs the machine as fast as it will go, by a command on each line of standard input. */
#include "script.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    TIMEOUT_SECONDS = 300, /* of the machine's time; INIT takes about 80 */
    SETTLE_FRAMES = 5,
    ROW_SIZE = SCREEN_COLUMNS * GLYPH_SIZE + 1,
};

/* Gives the row's length without the spaces at its end. */
static size_t row_text(const struct machine *machine, unsigned row, char text[ROW_SIZE])
{
    char *end = text;
    char buffer[2];
    for (unsigned column = 0; column < SCREEN_COLUMNS; column++)
        end = stpcpy(end, machine_glyph(machine, row, column, buffer, NULL));
    while (end > text && end[-1] == ' ')
        *--end = '\0';
    return (size_t)(end - text);
}

static bool shows_last(struct machine *machine, const char *wanted)
{
    char text[ROW_SIZE];
    for (unsigned row = SCREEN_ROWS; row-- > 0;) {
        if (row_text(machine, row, text) > 0)
            return strcasestr(text, wanted);
    }
    return false;
}

static bool has_typed(struct machine *machine, const char *unused)
{
    (void)unused;
    return machine->keyboard.count == 0;
}

static bool run_until(struct machine *machine, bool (*is_done)(struct machine *, const char *),
                      const char *text)
{
    uint64_t limit = machine->frames + TIMEOUT_SECONDS * FRAMES_A_SECOND;
    while (!is_done(machine, text) && machine->frames < limit && !*machine->told_to_quit)
        machine_run_frame(machine);
    return is_done(machine, text);
}

static void run_frames(struct machine *machine, double frames)
{
    uint64_t start = machine->frames;
    while ((double)(machine->frames - start) < frames && !*machine->told_to_quit)
        machine_run_frame(machine);
}

/* Each command gives NULL, or what went wrong. */

static const char *press(struct machine *machine, int key)
{
    if (!keyboard_type(&machine->keyboard, key))
        return "the Laser has no key for one of these characters";
    return run_until(machine, has_typed, NULL) ? NULL : "the machine takes no keys";
}

static const char *do_type(struct machine *machine, const char *text)
{
    const char *fault = NULL;
    for (; *text && !fault; text++)
        fault = press(machine, (unsigned char)*text < KEY_BREAK ? *text : 0);
    return fault ? fault : press(machine, '\n');
}

static const char *do_break(struct machine *machine, const char *text)
{
    (void)text;
    return press(machine, KEY_BREAK);
}

static const char *do_wait(struct machine *machine, const char *text)
{
    if (!run_until(machine, shows_last, text))
        return "the screen's last line never had that text";
    run_frames(machine, SETTLE_FRAMES);
    return NULL;
}

static const char *do_run(struct machine *machine, const char *text)
{
    char *end;
    double seconds = strtod(text, &end);
    if (end == text || *end || !(seconds >= 0))
        return "run takes a number of seconds, such as 0.5";
    run_frames(machine, seconds * FRAMES_A_SECOND);
    return NULL;
}

static const char *do_screen(struct machine *machine, const char *text)
{
    char line[ROW_SIZE];
    (void)text;
    for (unsigned row = 0; row < SCREEN_ROWS; row++) {
        row_text(machine, row, line);
        puts(line);
    }
    fflush(stdout);
    return NULL;
}

static const char *run_line(struct machine *machine, char *line)
{
    static const struct {
        const char *name;
        const char *(*run)(struct machine *machine, const char *text);
    } commands[] = {
        {"type", do_type}, {"break", do_break},   {"wait", do_wait},
        {"run", do_run},   {"screen", do_screen},
    };
    if (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        line += strlen(BYTE_ORDER_MARK);
    line += strspn(line, " \t");
    for (char *end = strchr(line, '\0'); end > line && strchr(" \t\n", end[-1]);)
        *--end = '\0';
    if (!*line || *line == '#')
        return NULL;

    const char *name = strsep(&line, " \t");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (strcasecmp(name, commands[i].name) == 0)
            return commands[i].run(machine, line ? line + strspn(line, " \t") : "");
    }
    return "the commands are type, break, wait, run and screen";
}

/* Old Macs end their lines with CR alone. */
static const char *run_lines(struct machine *machine, char *lines)
{
    const char *fault = NULL;
    while (lines && !fault)
        fault = run_line(machine, strsep(&lines, "\r"));
    return fault;
}

bool run_script(struct machine *machine)
{
    char *line = NULL;
    size_t size = 0;
    unsigned number = 0;
    const char *fault = NULL;
    for (ssize_t length;
         !fault && !*machine->told_to_quit && (length = getline(&line, &size, stdin)) >= 0;) {
        number++;
        bool has_nul = strlen(line) < (size_t)length;
        fault = has_nul ? "the script must be ASCII or UTF-8" : run_lines(machine, line);
    }
    free(line);
    if (fault)
        machine_say(machine, "line %u: %s", number, *machine->told_to_quit ? "stopped" : fault);
    return !fault;
}
