#include "pio.h"

#include "rp2040.h"

void pio_load(unsigned machine, unsigned origin, const uint16_t *program, size_t length)
{
    for (size_t i = 0; i < length; i++)
        PIO_INSTR_MEM(origin + i) = program[i];
    PIO_SM_EXECCTRL(machine) =
        PIO_SM_EXECCTRL_WRAP_BOTTOM(origin) | PIO_SM_EXECCTRL_WRAP_TOP(origin + length - 1);
    PIO_SM_INSTR(machine) = PIO_JMP(origin);
}
