#include "lines.h"

#include "board/board.h"
#include "board/pins.h"
#include "edges.h"
#include "pulses.h"
#include "wiring.h"

enum {
    PHASE_BITS = 0xF,
    BACKLOG = 32,
};

/* Shared with the handler, so the main loop locks it out before it looks. */
static struct lines present;
static struct lines backlog[BACKLOG];
static unsigned noted, taken;
static bool writable[3]; /* by unit */

static void set_outputs(unsigned unit)
{
    pin_set(PIN_WRITE_PROTECT, !writable[unit]);
    pin_set(PIN_OUTPUTS_N, unit == 0);
}

void lines_start(void)
{
    pin_make_output(PIN_OUTPUTS_N, true);
    pin_make_output(PIN_WRITE_PROTECT, true);
    for (unsigned pin = PIN_PHASE_0; pin <= PIN_WRITE_REQUEST_N; pin++)
        pin_watch(pin);
    lines_interrupt(); /* a drive may be selected already */
    M0PLUS_NVIC_ISER = BIT(IO_IRQ_BANK0);
}

/* A computer that is switched off pulls both enables low, and that selects neither drive. */
static struct lines sample(void)
{
    uint32_t low = ~SIO_GPIO_IN;
    bool first = low & BIT(PIN_ENABLE_1_N);
    bool second = low & BIT(PIN_ENABLE_2_N);
    if (first == second)
        return (struct lines){0};
    return (struct lines){
        .unit = first ? 1 : 2,
        .phases = ~low >> PIN_PHASE_0 & PHASE_BITS,
        .writing = low & BIT(PIN_WRITE_REQUEST_N),
    };
}

/* The W5500's interrupt comes here too, only to wake the main loop. */
void lines_interrupt(void)
{
    pins_acknowledge_edges();
    struct lines lines = sample();
    set_outputs(lines.unit);
    bool cut = lines.unit != present.unit || lines.writing != present.writing;
    if (!cut && lines.phases == present.phases)
        return;

    lines.mark = edges_mark();
    lines.position = (uint8_t)pulses_position();
    if (cut)
        pulses_stop();
    present = lines;
    if (noted - taken == BACKLOG)
        noted--; /* only noise comes this fast, and then the last state is the one that counts */
    backlog[noted++ % BACKLOG] = lines;
}

bool lines_next(struct lines *lines)
{
    uint32_t lock = interrupts_lock();
    bool changed = taken != noted;
    if (changed)
        *lines = backlog[taken++ % BACKLOG];
    else
        lines->mark = edges_mark();
    interrupts_unlock(lock);
    return changed;
}

bool lines_have_changed(void)
{
    uint32_t lock = interrupts_lock();
    bool changed = taken != noted;
    interrupts_unlock(lock);
    return changed;
}

void lines_protect(unsigned unit, bool protected)
{
    uint32_t lock = interrupts_lock();
    writable[unit] = !protected;
    set_outputs(present.unit);
    interrupts_unlock(lock);
}
