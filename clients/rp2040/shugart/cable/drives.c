/*
 * Two drives on a 34-pin Shugart cable. shugart/drive has all that they do, in portable C. Here an
 * interrupt follows the slow lines, and the main loop hands on what it has noted.
 */
#include "drives.h"

#include "board/board.h"
#include "board/pins.h"
#include "playing.h"
#include "recording.h"
#include "self_test.h"
#include "wiring.h"

enum {
    INPUTS = PIN_WRITE_DATA - PIN_INPUTS,
    EDGE_BITS = 4, /* for each pin, in IO_BANK0_INTR */
    BACKLOG = 32,
};

struct change {
    struct lines lines;
    uint32_t played;
    unsigned mark;
};

const char drives_title[] = "Hubring Shugart bridge";

static struct head head;

/* Shared with the handler, so the main loop locks it out before it looks. */
static struct connector connector;
static struct change backlog[BACKLOG];
static unsigned noted, taken;
static unsigned inputs, changed_inputs;

static void set_outputs(void)
{
    unsigned outputs = connector_outputs(&connector);
    pin_set(PIN_TRACK_0, outputs & OUT_TRACK_0);
    pin_set(PIN_WRITE_PROTECT, outputs & OUT_PROTECTED);
    pin_set(PIN_READY, outputs & OUT_READY);
    pin_set(PIN_OUTPUTS_N, !(outputs & OUT_SELECTED));
}

/* A step pulse may be over by now. Only the edges that were read are cleared, so none is lost. */
static bool take_step_edge(void)
{
    uint32_t edges = IO_BANK0_INTR(0);
    IO_BANK0_INTR(0) = edges;
    for (unsigned word = 1; word <= PIN_W5500_INTERRUPT_N / IO_BANK0_PINS_A_WORD; word++)
        IO_BANK0_INTR(word) = UINT32_MAX;
    return edges >> PIN_STEP * EDGE_BITS & IO_BANK0_INTR_EDGE_HIGH;
}

static void note(struct lines lines)
{
    if (lines.cut)
        playing_cut();
    /* Only noise comes this fast, and then the last state is the one that counts. */
    if (noted - taken == BACKLOG)
        lines.cut |= backlog[--noted % BACKLOG].lines.cut;
    backlog[noted++ % BACKLOG] = (struct change){lines, playing_position(), recording_mark()};
}

/* The W5500's interrupt comes here too, only to wake the main loop. */
void drives_pin_interrupt(void)
{
    bool stepped = take_step_edge();
    unsigned before = inputs;
    inputs = SIO_GPIO_IN >> PIN_INPUTS & (BIT(INPUTS) - 1);
    changed_inputs |= (inputs ^ before) | (stepped ? IN_STEP : 0U);
    if (connector_sense(&connector, inputs, stepped)) {
        set_outputs();
        note(connector.lines);
    }
}

void drives_dma_interrupt(void)
{
    playing_interrupt();
}

void drives_start(struct mounted_disk *disks[DRIVES])
{
    head_start(&head);
    for (int i = 0; i < DRIVES; i++)
        disks[i] = &head.units[i].mounted;
    for (unsigned pin = PIN_TRACK_0; pin <= PIN_OUTPUTS_N; pin++)
        pin_make_output(pin, pin == PIN_OUTPUTS_N);
    playing_start();
    recording_start();
    for (unsigned pin = PIN_INPUTS; pin < PIN_INPUTS + INPUTS; pin++)
        pin_watch(pin);
    take_step_edge();       /* connecting the pin may have made one */
    drives_pin_interrupt(); /* a drive may be selected already */
    changed_inputs = 0;
    self_test_start(inputs | (pin_get(PIN_WRITE_DATA) ? SELF_TEST_WRITE_DATA : 0U));
    M0PLUS_NVIC_ISER = BIT(IO_IRQ_BANK0);
}

/* False if there is none. Then it gives how far playing and recording have come. */
static bool next_change(struct change *change)
{
    uint32_t lock = interrupts_lock();
    bool any = taken != noted;
    if (any) {
        *change = backlog[taken++ % BACKLOG];
    } else {
        *change = (struct change){.played = playing_position(), .mark = recording_mark()};
        playing_resume();
    }
    interrupts_unlock(lock);
    return any;
}

void drives_poll(bool connected, uint64_t now)
{
    struct change change;
    bool pulsed = false;
    while (next_change(&change)) {
        pulsed |= recording_take(&head, change.mark);
        head_follow(&head, change.lines, change.played);
    }
    pulsed |= recording_take(&head, change.mark);
    head_poll(&head, change.played, connected, now);
    playing_fill(&head);

    uint32_t lock = interrupts_lock();
    for (int i = 0; i < DRIVES; i++)
        connector_show(&connector, &head.units[i]);
    set_outputs();
    unsigned changed = changed_inputs;
    interrupts_unlock(lock);
    self_test_note(changed | (pulsed ? SELF_TEST_WRITE_DATA : 0U));
}
