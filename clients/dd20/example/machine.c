#include "machine.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    KEYBOARD_START = 0x6800,
    SCREEN_START = 0x7000, /* and all above it is RAM */
    FLOATING_BUS = 0xFF,
    TAPE_IDLE = 0x40,
    NOT_IN_RETRACE = 0x80,

    FRAME = HERTZ / FRAMES_A_SECOND,
    RETRACE = FRAME / 10, /* a frame starts with it, and the interrupt line is low meanwhile */

    CODE_BLOCKS = 0x80,
    CODE_INVERSE = 0x40,
    CODE_CHARACTER = 0x3F,
    CODE_QUADRANTS = 0x0F,
};

/* These two and the poll in machine_run_frame are all that an emulator needs for network disks. */

static uint64_t now(const struct machine *machine)
{
    return machine->t_states + (unsigned)z80ex_op_tstate(machine->cpu);
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context)
{
    struct machine *machine = context;
    (void)cpu;
    return hubring_di40_in(machine->di40, now(machine), port);
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *context)
{
    struct machine *machine = context;
    (void)cpu;
    hubring_di40_out(machine->di40, now(machine), port, value);
}

static bool in_retrace(const struct machine *machine)
{
    return machine->t_states - machine->frames * FRAME < RETRACE;
}

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *context)
{
    const struct machine *machine = context;
    (void)cpu;
    (void)m1;
    if (address < KEYBOARD_START || address >= SCREEN_START)
        return machine->memory[address];
    uint8_t lines = in_retrace(machine) ? TAPE_IDLE : TAPE_IDLE | NOT_IN_RETRACE;
    return lines | keyboard_read(&machine->keyboard, address);
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *context)
{
    struct machine *machine = context;
    (void)cpu;
    if (address >= SCREEN_START)
        machine->memory[address] = value;
}

static Z80EX_BYTE read_vector(Z80EX_CONTEXT *cpu, void *context)
{
    (void)cpu;
    (void)context;
    return FLOATING_BUS;
}

bool machine_power_on(struct machine *machine)
{
    machine->cpu = z80ex_create(read_memory, machine, write_memory, machine, read_port, machine,
                                write_port, machine, read_vector, machine);
    return machine->cpu;
}

bool machine_uses_disk(struct machine *machine)
{
    unsigned flags = 0;
    for (unsigned unit = 1; unit <= HUBRING_DI40_UNITS; unit++)
        flags |= hubring_di40_drive(machine->di40, unit)->flags;
    return flags & HUBRING_DI40_SELECTED;
}

void machine_run_frame(struct machine *machine)
{
    hubring_di40_poll(machine->di40, machine->t_states);
    machine->before_frame(machine);
    keyboard_next_frame(&machine->keyboard, machine_uses_disk(machine));

    int interrupted = 0;
    while (!interrupted && in_retrace(machine)) {
        interrupted = z80ex_int(machine->cpu);
        machine->t_states += (unsigned)(interrupted ? interrupted : z80ex_step(machine->cpu));
    }
    while (machine->t_states < (machine->frames + 1) * FRAME)
        machine->t_states += (unsigned)z80ex_step(machine->cpu);
    machine->frames++;
}

const char *machine_glyph(const struct machine *machine, unsigned row, unsigned column,
                          char buffer[2], bool *inverse)
{
    static const char *const blocks[] = {" ", "▗", "▖", "▄", "▝", "▐", "▞", "▟",
                                         "▘", "▚", "▌", "▙", "▀", "▜", "▛", "█"};
    uint8_t code = machine->memory[SCREEN_START + row * SCREEN_COLUMNS + column];
    if (inverse)
        *inverse = !(code & CODE_BLOCKS) && code & CODE_INVERSE;
    if (code & CODE_BLOCKS)
        return blocks[code & CODE_QUADRANTS];
    code &= CODE_CHARACTER;
    buffer[0] = (char)(code < ' ' ? code + '@' : code);
    buffer[1] = '\0';
    return buffer;
}

void machine_say(const struct machine *machine, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (machine->show)
        machine->show(machine->show_context, message);
    else
        fprintf(stderr, "laser310: %s\n", message);
}
