#include "pins.h"

#define EDGES (IO_BANK0_INTR_EDGE_LOW | IO_BANK0_INTR_EDGE_HIGH)
#define EDGES_OF_A_WORD (EDGES * 0x11111111U)

void pin_connect(unsigned pin, unsigned function)
{
    PADS_BANK0_GPIO(pin) = PADS_BANK0_GPIO_IE | PADS_BANK0_GPIO_SCHMITT | PADS_BANK0_GPIO_PUE |
                           PADS_BANK0_GPIO_DRIVE(PADS_BANK0_GPIO_DRIVE_VALUE_4MA);
    IO_BANK0_GPIO_CTRL(pin) = function;
}

void pin_make_output(unsigned pin, bool level)
{
    pin_set(pin, level);
    SIO_GPIO_OE_SET = BIT(pin);
    pin_connect(pin, GPIO_FUNC_SIO);
}

void pin_watch(unsigned pin)
{
    pin_connect(pin, GPIO_FUNC_SIO);
    SET_BITS(IO_BANK0_PROC0_INTE(pin / IO_BANK0_PINS_A_WORD)) = EDGES
                                                                << pin % IO_BANK0_PINS_A_WORD * 4;
}

void pins_acknowledge_edges(void)
{
    for (unsigned word = 0; word <= PIN_W5500_INTERRUPT_N / IO_BANK0_PINS_A_WORD; word++)
        IO_BANK0_INTR(word) = EDGES_OF_A_WORD;
}
