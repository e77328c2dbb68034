/* The PIO's instructions, for state machines with no side-set, and who has which part of PIO0. */
#ifndef HUBRING_PIO_H
#define HUBRING_PIO_H

#include <stddef.h>
#include <stdint.h>

enum pio_operand {
    PIO_PINS = 0,
    PIO_X = 1,
    PIO_Y = 2,
    PIO_PINDIRS = 4,
};

#define PIO_JMP(address) (0x0000 | (address))
#define PIO_WAIT_GPIO(level, pin) (0x2000 | (level) << 7 | (pin))
#define PIO_OUT(to, bits) (0x6000 | (to) << 5 | (bits) % 32)
#define PIO_PUSH_NOBLOCK 0x8000
#define PIO_PULL_NOBLOCK 0x8080
#define PIO_MOV(to, from) (0xA000 | (to) << 5 | (from))
#define PIO_SET(to, value) (0xE000 | (to) << 5 | (value))
#define PIO_NOP PIO_MOV(PIO_Y, PIO_Y)
/* Makes an instruction last from 1 to 32 cycles. */
#define PIO_LASTING(cycles) (((cycles)-1) << 8)

enum {
    PULSE_MACHINE = 0,
    PULSE_ORIGIN = 0,
    PULSE_CHANNEL = 0, /* of the DMA */

    EDGE_MACHINE = 1,
    EDGE_ORIGIN = 16,
    EDGE_CHANNEL = 1,
    STAMP_CHANNEL = 2,
};

/* Loads a program that runs in a loop, and leaves the machine stopped at its start. */
void pio_load(unsigned machine, unsigned origin, const uint16_t *program, size_t length);

#endif
