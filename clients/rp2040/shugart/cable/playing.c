#include "playing.h"

#include "board/board.h"
#include "board/dma.h"
#include "board/pins.h"
#include "board/pio.h"
#include "wiring.h"

#define INDEX_IN_EVERY_CELL UINT32_C(0xAAAAAAAA)

enum {
    CYCLE = 400, /* nanoseconds, and the width of a pulse */
    CELL_CYCLES = 2000 / CYCLE,
    WORD_BITS = 32,
    RING_SLOTS = 512,
    BATCH = 64, /* slots that are made before the DMA hears of them */
};

/* One cell, from two bits: index and data. With none to play, it waits with index as it was. */
static const uint16_t program[] = {
    PIO_OUT(PIO_PINS, 2),
    PIO_SET(PIO_PINS, 0) | PIO_LASTING(CELL_CYCLES - 1),
};

/* Shared with the handlers, so the main loop locks them out before it looks. */
static uint32_t ring[RING_SLOTS];
static uint32_t added, given; /* slots since the start: to the ring, and to the DMA */
static bool moving, stopped;

static void set_pin_counts(unsigned set_count)
{
    PIO_SM_PINCTRL(PULSE_MACHINE) =
        PIO_SM_PINCTRL_OUT_BASE(PIN_READ_DATA) | PIO_SM_PINCTRL_OUT_COUNT(2) |
        PIO_SM_PINCTRL_SET_BASE(PIN_READ_DATA) | PIO_SM_PINCTRL_SET_COUNT(set_count);
}

void playing_start(void)
{
    pio_load(PULSE_MACHINE, PULSE_ORIGIN, program, HR_COUNT(program));
    PIO_SM_CLKDIV(PULSE_MACHINE) = PIO_SM_CLKDIV_INT(BOARD_HERTZ / (1000000000 / CYCLE));
    set_pin_counts(2);
    PIO_SM_INSTR(PULSE_MACHINE) = PIO_SET(PIO_PINDIRS, 3);
    set_pin_counts(1);
    dma_stop_feed(WORD_BITS);
    pin_connect(PIN_READ_DATA, GPIO_FUNC_PIO0);
    pin_connect(PIN_INDEX, GPIO_FUNC_PIO0);
    dma_start_feed(DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD);
}

/* The machine's FIFO lasts 128 us, in which the interrupt must start the next transfer. */
static void start_transfer(void)
{
    uint32_t at = given % RING_SLOTS, count = added - given;
    if (count > RING_SLOTS - at)
        count = RING_SLOTS - at;
    moving = count > 0;
    if (!moving)
        return;
    given += count;
    DMA_CH_TRANS_COUNT(PULSE_CHANNEL) = count;
    DMA_CH_AL3_READ_ADDR_TRIG(PULSE_CHANNEL) = (uintptr_t)&ring[at];
}

void playing_interrupt(void)
{
    bool ended = DMA_INTS0 & BIT(PULSE_CHANNEL); /* or else it was cut since */
    if (ended) {
        DMA_INTS0 = BIT(PULSE_CHANNEL);
        start_transfer();
    }
}

uint32_t playing_position(void)
{
    uint32_t unmoved = moving ? DMA_CH_TRANS_COUNT(PULSE_CHANNEL) : 0;
    return given - unmoved - PIO_FLEVEL_OF_TX(PULSE_MACHINE);
}

void playing_cut(void)
{
    added = given = playing_position();
    dma_stop_feed(WORD_BITS);
    moving = false;
    stopped = true;
}

void playing_resume(void)
{
    stopped = false;
}

/* True if it made a whole batch, and so there may be more. */
static bool add_batch(struct head *head)
{
    uint32_t lock = interrupts_lock();
    uint32_t first = added;
    bool has_room = !stopped && first - playing_position() + BATCH < RING_SLOTS;
    interrupts_unlock(lock);

    uint32_t count = 0;
    for (uint32_t slot; has_room && count < BATCH && head_play(head, &slot); count++)
        ring[(first + count) % RING_SLOTS] =
            mfm_spread((uint16_t)slot) | (slot & SLOT_INDEX ? INDEX_IN_EVERY_CELL : 0);

    lock = interrupts_lock();
    added += stopped ? 0 : count;
    if (!moving)
        start_transfer();
    interrupts_unlock(lock);
    return count == BATCH;
}

void playing_fill(struct head *head)
{
    while (add_batch(head))
        continue;
}
