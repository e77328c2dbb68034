#include "self_test.h"

#include "board/log.h"
#include "bytes.h"
#include "wiring.h"

static const char *const names[] = {
    "select 1", "select 2", "motor", "direction", "step", "write gate", "side", "write data",
};

static unsigned seen;

void self_test_start(unsigned active)
{
    for (unsigned i = 0; i < HR_COUNT(names); i++)
        log_line("self-test: %s (GP%u) is %s", names[i], PIN_INPUTS + i,
                 active & 1U << i ? "active" : "idle");
}

void self_test_note(unsigned changed)
{
    unsigned first = changed & ~seen;
    seen |= changed;
    for (unsigned i = 0; first && i < HR_COUNT(names); i++) {
        if (first & 1U << i)
            log_line("self-test: %s (GP%u) has changed", names[i], PIN_INPUTS + i);
    }
    if (first && seen == (1U << HR_COUNT(names)) - 1)
        log_line("self-test: every input has changed");
}
