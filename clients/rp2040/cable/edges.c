#include "edges.h"

#include "board/pins.h"
#include "board/pio.h"
#include "bytes.h"

enum {
    RING_BITS = 13,
    RING_SIZE = 1 << RING_BITS,
    STAMPS = RING_SIZE / sizeof(uint32_t),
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

static _Alignas(RING_SIZE) volatile uint32_t edge_ring[STAMPS]; /* placed by memory.ld */
static uint32_t discarded;
static unsigned taken;
static uint32_t last_stamp;

static void set_up_transfer(unsigned channel, const volatile uint32_t *from, volatile uint32_t *to)
{
    DMA_CH_READ_ADDR(channel) = (uintptr_t)from;
    DMA_CH_WRITE_ADDR(channel) = (uintptr_t)to;
    DMA_CH_TRANS_COUNT(channel) = 1;
}

/* Two channels start each other: one waits for the machine's word, and one takes the time. */
void edges_start(void)
{
    uint32_t one_word = DMA_CH_CTRL_TRIG_EN |
                        DMA_CH_CTRL_TRIG_DATA_SIZE(DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD);
    set_up_transfer(STAMP_CHANNEL, &TIMER_TIMERAWL, edge_ring);
    DMA_CH_AL1_CTRL(STAMP_CHANNEL) =
        one_word | DMA_CH_CTRL_TRIG_TREQ_SEL(DMA_CH_CTRL_TRIG_TREQ_SEL_VALUE_PERMANENT) |
        DMA_CH_CTRL_TRIG_INCR_WRITE | DMA_CH_CTRL_TRIG_RING_SEL |
        DMA_CH_CTRL_TRIG_RING_SIZE(RING_BITS) | DMA_CH_CTRL_TRIG_CHAIN_TO(EDGE_CHANNEL);
    set_up_transfer(EDGE_CHANNEL, &PIO_RXF(EDGE_MACHINE), &discarded);
    DMA_CH_CTRL_TRIG(EDGE_CHANNEL) = one_word |
                                     DMA_CH_CTRL_TRIG_TREQ_SEL(DREQ_PIO0_RX0 + EDGE_MACHINE) |
                                     DMA_CH_CTRL_TRIG_CHAIN_TO(STAMP_CHANNEL);

    pin_connect(PIN_WRITE_DATA, GPIO_FUNC_PIO0);
    pio_load(EDGE_MACHINE, EDGE_ORIGIN, program, HR_COUNT(program));
    SET_BITS(PIO_CTRL) = PIO_CTRL_SM_ENABLE(BIT(EDGE_MACHINE));
}

unsigned edges_mark(void)
{
    /*
     * While the ring's last stamp is on its way, the address reads as one word before the ring:
     * erratum RP2040-E12. The remainder is still right. Once BUSY ends, that stamp is stored too.
     */
    uint32_t address = DMA_CH_WRITE_ADDR(STAMP_CHANNEL);
    while (DMA_CH_CTRL_TRIG(STAMP_CHANNEL) & DMA_CH_CTRL_TRIG_BUSY)
        continue;
    return address % RING_SIZE / sizeof(uint32_t);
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
