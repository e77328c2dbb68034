/* The GPIO pins of a W5500-EVB-Pico. Those whose names end in _N are active when low. */
#ifndef HUBRING_PINS_H
#define HUBRING_PINS_H

#include "rp2040.h"

#include <stdbool.h>

enum pin {
    PIN_LOG = 0,

    PIN_MISO = 16,
    PIN_W5500_SELECT_N = 17,
    PIN_SCK = 18,
    PIN_MOSI = 19,
    PIN_W5500_RESET_N = 20,
    PIN_W5500_INTERRUPT_N = 21,

    PIN_LED = 25,
};

/* Gives the pin to a GPIO_FUNC_. It is pulled up, so an open input is not active. */
void pin_connect(unsigned pin, unsigned function);
void pin_make_output(unsigned pin, bool level);
/* Makes it an input whose every edge raises IO_IRQ_BANK0. */
void pin_watch(unsigned pin);
void pins_acknowledge_edges(void);

static inline bool pin_get(unsigned pin)
{
    return SIO_GPIO_IN & BIT(pin);
}

static inline void pin_set(unsigned pin, bool level)
{
    if (level)
        SIO_GPIO_OUT_SET = BIT(pin);
    else
        SIO_GPIO_OUT_CLR = BIT(pin);
}

#endif
