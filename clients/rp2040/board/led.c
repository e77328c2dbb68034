#include "led.h"

#include "pins.h"

enum {
    FLICKER = 64, /* milliseconds on, and as many off */
    BLINK = 256,
    PAUSE_BLINKS = 3,
};

void led_start(void)
{
    pin_make_output(PIN_LED, false);
}

static bool is_lit(enum led_signal signal, uint32_t time)
{
    if (signal == LED_READY)
        return true;
    if (signal == LED_UNSAVED)
        return time / FLICKER % 2;
    uint32_t step = time / BLINK % (2U * (signal + PAUSE_BLINKS));
    return step < 2U * signal && step % 2 == 0;
}

void led_show(enum led_signal signal, uint64_t now)
{
    pin_set(PIN_LED, is_lit(signal, (uint32_t)now));
}
