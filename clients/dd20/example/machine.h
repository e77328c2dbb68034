/* A Laser 310 with all its memory, a DI40, and no sound, tape or graphics. */
#ifndef LASER310_MACHINE_H
#define LASER310_MACHINE_H

#include "keyboard.h"

#include <hubring_di40.h>
#include <signal.h>
#include <z80ex/z80ex.h>

enum {
    HERTZ = 3546900,
    FRAMES_A_SECOND = 50,

    BASIC_START = 0x0000,
    DOS_START = 0x4000,
    DOS_END = 0x6000,

    SCREEN_ROWS = 16,
    SCREEN_COLUMNS = 32,
    GLYPH_SIZE = 3, /* at most, in UTF-8 */
    MESSAGE_SIZE = 1024,
};

struct machine {
    Z80EX_CONTEXT *cpu;
    uint64_t t_states; /* as the present instruction began */
    uint64_t frames;
    uint8_t memory[UINT16_MAX + 1];
    struct keyboard keyboard;

    struct hubring *client;
    struct hubring_di40 *di40;
    void (*before_frame)(struct machine *machine);
    bool keep_failed; /* see keep_stranded */

    /* For the user. Messages go to standard error unless the terminal shows them. */
    const volatile sig_atomic_t *told_to_quit;
    void (*show)(void *context, const char *message);
    void *show_context;
};

/* Makes the CPU, which the caller frees with z80ex_destroy. False if memory is short. */
bool machine_power_on(struct machine *machine);
void machine_run_frame(struct machine *machine);
bool machine_uses_disk(struct machine *machine);
/* A character of the screen, in UTF-8. `inverse` may be NULL. */
const char *machine_glyph(const struct machine *machine, unsigned row, unsigned column,
                          char buffer[2], bool *inverse);
__attribute__((format(printf, 2, 3))) void machine_say(const struct machine *machine,
                                                       const char *format, ...);

#endif
