#include "edges.h"

#include "board/dma.h"
#include "board/pins.h"
#include "board/pio.h"
#include "bytes.h"
#include "wiring.h"

enum {
    STAMPS = STAMP_RING_SIZE / sizeof(uint32_t),
    NANOSECONDS_A_STAMP = 1000,
    /* A level must last this many cycles, 0.26 us, before its end counts: cables ring. */
    SETTLE = 32,
};

static const uint16_t program[] = {
    PIO_WAIT_GPIO(0, PIN_WRITE_DATA),
    PIO_PUSH_NOBLOCK | PIO_LASTING(SETTLE),
    PIO_WAIT_GPIO(1, PIN_WRITE_DATA),
    PIO_PUSH_NOBLOCK | PIO_LASTING(SETTLE),
};

static _Alignas(STAMP_RING_SIZE) volatile uint32_t edge_ring[STAMPS]; /* placed by memory.ld */
static unsigned taken;
static uint32_t last_stamp;

void edges_start(void)
{
    dma_start_stamps(&TIMER_TIMERAWL, edge_ring, DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD);
    pin_connect(PIN_WRITE_DATA, GPIO_FUNC_PIO0);
    pio_load(EDGE_MACHINE, EDGE_ORIGIN, program, HR_COUNT(program));
    SET_BITS(PIO_CTRL) = PIO_CTRL_SM_ENABLE(BIT(EDGE_MACHINE));
}

unsigned edges_mark(void)
{
    return dma_stamp_offset() / sizeof(uint32_t);
}

bool edges_next(unsigned mark, uint32_t *interval)
{
    if (taken == mark)
        return false;
    uint32_t elapsed = edge_ring[taken] - last_stamp;
    last_stamp += elapsed;
    taken = (taken + 1) % STAMPS;
    *interval =
        elapsed < UINT32_MAX / NANOSECONDS_A_STAMP ? elapsed * NANOSECONDS_A_STAMP : UINT32_MAX;
    return true;
}
