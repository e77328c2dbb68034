#include "self_test.h"

#include "board/log.h"
#include "board/pins.h"
#include "bytes.h"
#include "wiring.h"

/* In the order of their pins. */
static const char *const names[] = {"PH0",       "PH1",       "PH2",   "PH3",
                                    "/ENABLE 1", "/ENABLE 2", "/WREQ", "WRDATA"};

_Static_assert(PIN_PHASE_0 + HR_COUNT(names) - 1 == PIN_WRITE_DATA, "each input has a name");

/* A bit for each name. */
static uint8_t levels, yet_to_rise, yet_to_fall;

static uint8_t sample(void)
{
    return (uint8_t)(SIO_GPIO_IN >> PIN_PHASE_0);
}

static void show(unsigned lines, const char *verb)
{
    for (unsigned i = 0; i < HR_COUNT(names); i++) {
        if (lines & BIT(i))
            log_line("self-test: %s (GP%u) %s %s", names[i], PIN_PHASE_0 + i, verb,
                     levels & BIT(i) ? "high" : "low");
    }
}

void self_test_start(void)
{
    levels = sample();
    yet_to_rise = yet_to_fall = UINT8_MAX;
    show(UINT8_MAX, "is");
}

void self_test_poll(void)
{
    uint8_t before = levels;
    levels = sample();
    uint8_t risen = levels & ~before & yet_to_rise;
    uint8_t fallen = ~levels & before & yet_to_fall;
    if (!risen && !fallen)
        return;
    show(risen | fallen, "went");
    yet_to_rise ^= risen;
    yet_to_fall ^= fallen;
    if (!yet_to_rise && !yet_to_fall)
        log_line("self-test: every input has risen and fallen");
}
