#include "recording.h"

#include "board/board.h"
#include "board/dma.h"
#include "board/pins.h"
#include "board/pio.h"
#include "wiring.h"

enum {
    STAMPS = STAMP_RING_SIZE / sizeof(uint16_t),
    CYCLES_A_TICK = 8,
    NANOSECONDS_A_TICK = CYCLES_A_TICK * (1000000000 / BOARD_HERTZ),
    SETTLE = 16, /* cycles, for which an edge hides the next: cables ring */
};

static const uint16_t program[] = {
    PIO_WAIT_GPIO(0, PIN_WRITE_DATA) | PIO_LASTING(SETTLE),
    PIO_WAIT_GPIO(1, PIN_WRITE_DATA),
    PIO_PUSH_NOBLOCK | PIO_LASTING(SETTLE),
};

static _Alignas(STAMP_RING_SIZE) volatile uint16_t edge_ring[STAMPS]; /* placed by memory.ld */
static unsigned taken;
static uint16_t last_stamp;

/* The timer's microseconds are too coarse, so a PWM counter is the clock. */
void recording_start(void)
{
    PWM_CH0_DIV = PWM_CH0_DIV_INT(CYCLES_A_TICK);
    PWM_CH0_TOP = UINT16_MAX;
    PWM_CH0_CSR = PWM_CH0_CSR_EN;
    dma_start_stamps(&PWM_CH0_CTR, edge_ring, DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_HALFWORD);
    pin_connect(PIN_WRITE_DATA, GPIO_FUNC_PIO0);
    pio_load(EDGE_MACHINE, EDGE_ORIGIN, program, HR_COUNT(program));
    SET_BITS(PIO_CTRL) = PIO_CTRL_SM_ENABLE(BIT(EDGE_MACHINE));
}

unsigned recording_mark(void)
{
    return dma_stamp_offset() / sizeof(uint16_t);
}

bool recording_take(struct head *head, unsigned mark)
{
    bool any = taken != mark;
    for (; taken != mark; taken = (taken + 1) % STAMPS) {
        uint16_t stamp = edge_ring[taken];
        head_take_pulse(head, (uint16_t)(stamp - last_stamp) * (uint32_t)NANOSECONDS_A_TICK);
        last_stamp = stamp;
    }
    return any;
}
