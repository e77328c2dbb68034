#ifndef HUBRING_LED_H
#define HUBRING_LED_H

#include <stdint.h>

/* A fault is shown as that many blinks, and then a pause. */
enum led_signal {
    LED_READY, /* steady */
    LED_NO_SETTINGS = 1,
    LED_NO_CHIP,
    LED_NO_CABLE,
    LED_NO_ADDRESS,
    LED_NO_SERVER,
    LED_REFUSED,
    LED_SERVER_FAILING,
    LED_UNFIT_DISK,
    LED_QUEUE_FULL,
    LED_UNSAVED, /* a fast flicker */
};

void led_start(void);
/* Call it often. */
void led_show(enum led_signal signal, uint64_t now);

#endif
