/* Runs the machine at its own speed for a person, in an ANSI terminal. */
#include "terminal.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ttydefaults.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define ESCAPE "\033"
#define ENTER_SCREEN ESCAPE "[?1049h" ESCAPE "[?25l" ESCAPE "[?7l" /* no cursor, no wrapping */
#define LEAVE_SCREEN ESCAPE "[?7h" ESCAPE "[?25h" ESCAPE "[?1049l"
#define HOME ESCAPE "[H"
#define END_LINE ESCAPE "[K\n"
#define CLEAR_REST ESCAPE "[J"
#define GREEN ESCAPE "[0;32m"
#define INVERSE ESCAPE "[0;32;7m"
#define PLAIN ESCAPE "[m"

enum {
    FRAME_MS = 1000 / FRAMES_A_SECOND,
    MESSAGES_SHOWN = 3,
    READ_SIZE = 64,
    DELETE = 0x7F,
};

enum input_state {
    IN_TEXT,
    AFTER_ESCAPE,
    IN_SEQUENCE,
};

struct terminal {
    struct machine *machine;
    bool quit;
    enum input_state input;
    char parameter; /* the last of an escape sequence */
    char messages[MESSAGES_SHOWN][MESSAGE_SIZE];
    FILE *log; /* of every message, to be printed at the end */
    char *shown;
};

static void show_message(void *context, const char *message)
{
    struct terminal *terminal = context;
    memmove(terminal->messages[0], terminal->messages[1], (MESSAGES_SHOWN - 1) * MESSAGE_SIZE);
    snprintf(terminal->messages[MESSAGES_SHOWN - 1], MESSAGE_SIZE, "%s", message);
    fprintf(terminal->log, "laser310: %s\n", message);
}

static void draw_screen(const struct machine *machine, FILE *out)
{
    char buffer[2];
    for (unsigned row = 0; row < SCREEN_ROWS; row++) {
        bool was_inverse = false;
        fputs(GREEN, out);
        for (unsigned column = 0; column < SCREEN_COLUMNS; column++) {
            bool inverse;
            const char *glyph = machine_glyph(machine, row, column, buffer, &inverse);
            if (inverse != was_inverse)
                fputs(inverse ? INVERSE : GREEN, out);
            was_inverse = inverse;
            fputs(glyph, out);
        }
        fputs(PLAIN END_LINE, out);
    }
}

static void draw_status(const struct terminal *terminal, FILE *out)
{
    struct machine *machine = terminal->machine;
    for (unsigned unit = 1; unit <= HUBRING_DI40_UNITS; unit++) {
        const struct hubring_di40_drive *drive = hubring_di40_drive(machine->di40, unit);
        fprintf(out, "%c%u: %s%s" END_LINE, drive->flags & HUBRING_DI40_SELECTED ? '*' : ' ', unit,
                drive->name ? drive->name : "(empty)",
                drive->flags & HUBRING_DI40_UNSAVED ? "  NOT SAVED" : "");
    }
    bool offline = hubring_descriptor(machine->client) < 0;
    fprintf(out, "%s" END_LINE,
            offline ? hubring_message(machine->client) : "Ctrl-C is BREAK, and Ctrl-D quits");
    for (unsigned i = 0; i < MESSAGES_SHOWN; i++)
        fprintf(out, "%s" END_LINE, terminal->messages[i]);
}

static void draw(struct terminal *terminal)
{
    char *picture = NULL;
    size_t size;
    FILE *out = open_memstream(&picture, &size);
    if (!out)
        return;
    draw_screen(terminal->machine, out);
    draw_status(terminal, out);
    fclose(out);
    if (picture && (!terminal->shown || strcmp(picture, terminal->shown) != 0)) {
        printf(HOME "%s" CLEAR_REST, picture);
        fflush(stdout);
    }
    free(terminal->shown);
    terminal->shown = picture;
}

/* Gives 0 until the sequence has ended, and for a key that the Laser lacks. */
static int key_of_sequence(struct terminal *terminal, char byte)
{
    static const int arrows[] = {KEY_UP, KEY_DOWN, KEY_RIGHT, KEY_LEFT};
    if (byte >= ' ' && byte < '@') {
        terminal->parameter = byte;
        return 0;
    }
    terminal->input = IN_TEXT;
    if (byte >= 'A' && byte <= 'D')
        return arrows[byte - 'A'];
    if (byte == '~' && terminal->parameter == '2')
        return KEY_INSERT;
    return byte == '~' && terminal->parameter == '3' ? KEY_RUBOUT : 0;
}

static void take_byte(struct terminal *terminal, unsigned char byte)
{
    struct keyboard *keyboard = &terminal->machine->keyboard;
    if (terminal->input == IN_SEQUENCE) {
        keyboard_type(keyboard, key_of_sequence(terminal, (char)byte));
        return;
    }
    bool opens_sequence = terminal->input == AFTER_ESCAPE && (byte == '[' || byte == 'O');
    terminal->input = opens_sequence ? IN_SEQUENCE : byte == *ESCAPE ? AFTER_ESCAPE : IN_TEXT;
    if (byte == CTRL('D')) {
        terminal->quit = true;
    } else if (byte == CTRL('C')) {
        keyboard_type(keyboard, KEY_BREAK);
    } else if (byte == DELETE || byte == '\b') {
        keyboard_type(keyboard, KEY_LEFT);
        keyboard_type(keyboard, KEY_RUBOUT);
    } else if (!opens_sequence && byte < DELETE) {
        keyboard_type(keyboard, byte);
    }
}

static void take_keys(struct terminal *terminal, int wait_ms)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    unsigned char bytes[READ_SIZE];
    bool has_room = terminal->machine->keyboard.count < TYPE_AHEAD - 2 * READ_SIZE;
    if (poll(&input, has_room, wait_ms) <= 0)
        return;
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    terminal->quit = size <= 0;
    for (ssize_t i = 0; i < size; i++)
        take_byte(terminal, bytes[i]);
}

static int64_t clock_ms(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static void run(struct terminal *terminal)
{
    struct machine *machine = terminal->machine;
    while (!terminal->quit && !*machine->told_to_quit) {
        int64_t due = clock_ms() + FRAME_MS;
        machine_run_frame(machine);
        draw(terminal);
        /* The ROM takes five keys a second, so the machine hurries while more wait. */
        bool hurries = machine->keyboard.count > 1 && !machine_uses_disk(machine);
        int64_t left = due - clock_ms();
        take_keys(terminal, hurries || left < 0 ? 0 : (int)left);
    }
}

static void run_full_screen(struct terminal *terminal, const struct termios *before)
{
    struct termios raw = *before;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    raw.c_iflag |= ICRNL;
    raw.c_cc[VMIN] = 1;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    fputs(ENTER_SCREEN, stdout);
    run(terminal);
    fputs(LEAVE_SCREEN, stdout);
    fflush(stdout);
    tcsetattr(STDIN_FILENO, TCSAFLUSH, before);
}

bool run_in_terminal(struct machine *machine)
{
    struct terminal terminal = {.machine = machine};
    struct termios before;
    char *log = NULL;
    size_t size;
    if (tcgetattr(STDIN_FILENO, &before) == 0)
        terminal.log = open_memstream(&log, &size);
    if (!terminal.log) {
        perror("laser310: cannot use the terminal");
        return false;
    }
    machine->show = show_message;
    machine->show_context = &terminal;
    run_full_screen(&terminal, &before);
    machine->show = NULL;
    machine->show_context = NULL;

    if (fclose(terminal.log) == 0 && log)
        fputs(log, stderr);
    free(log);
    free(terminal.shown);
    return true;
}
