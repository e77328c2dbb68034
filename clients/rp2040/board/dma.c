#include "dma.h"

#include "pio.h"
#include "rp2040.h"

static void set_up_transfer(unsigned channel, const volatile uint32_t *from, volatile void *to)
{
    DMA_CH_READ_ADDR(channel) = (uintptr_t)from;
    DMA_CH_WRITE_ADDR(channel) = (uintptr_t)to;
    DMA_CH_TRANS_COUNT(channel) = 1;
}

/* Two channels start each other: one waits for the machine's word, and one takes the time. */
void dma_start_stamps(const volatile uint32_t *clock, volatile void *ring, unsigned size)
{
    static uint32_t discarded;
    uint32_t one_word = DMA_CH_CTRL_TRIG_EN |
                        DMA_CH_CTRL_TRIG_DATA_SIZE(DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD);
    set_up_transfer(STAMP_CHANNEL, clock, ring);
    DMA_CH_AL1_CTRL(STAMP_CHANNEL) =
        DMA_CH_CTRL_TRIG_EN | DMA_CH_CTRL_TRIG_DATA_SIZE(size) |
        DMA_CH_CTRL_TRIG_TREQ_SEL(DMA_CH_CTRL_TRIG_TREQ_SEL_VALUE_PERMANENT) |
        DMA_CH_CTRL_TRIG_INCR_WRITE | DMA_CH_CTRL_TRIG_RING_SEL |
        DMA_CH_CTRL_TRIG_RING_SIZE(STAMP_RING_BITS) | DMA_CH_CTRL_TRIG_CHAIN_TO(EDGE_CHANNEL);
    set_up_transfer(EDGE_CHANNEL, &PIO_RXF(EDGE_MACHINE), &discarded);
    DMA_CH_CTRL_TRIG(EDGE_CHANNEL) = one_word |
                                     DMA_CH_CTRL_TRIG_TREQ_SEL(DREQ_PIO0_RX0 + EDGE_MACHINE) |
                                     DMA_CH_CTRL_TRIG_CHAIN_TO(STAMP_CHANNEL);
}

unsigned dma_stamp_offset(void)
{
    /*
     * While the ring's last stamp is on its way, the address reads as one stamp before the ring:
     * erratum RP2040-E12. The remainder is still right. Once BUSY ends, that stamp is stored too.
     */
    uint32_t address = DMA_CH_WRITE_ADDR(STAMP_CHANNEL);
    while (DMA_CH_CTRL_TRIG(STAMP_CHANNEL) & DMA_CH_CTRL_TRIG_BUSY)
        continue;
    return address % STAMP_RING_SIZE;
}

void dma_start_feed(unsigned size)
{
    DMA_CH_WRITE_ADDR(PULSE_CHANNEL) = (uintptr_t)&PIO_TXF(PULSE_MACHINE);
    DMA_CH_AL1_CTRL(PULSE_CHANNEL) = DMA_CH_CTRL_TRIG_EN | DMA_CH_CTRL_TRIG_INCR_READ |
                                     DMA_CH_CTRL_TRIG_DATA_SIZE(size) |
                                     DMA_CH_CTRL_TRIG_TREQ_SEL(DREQ_PIO0_TX0 + PULSE_MACHINE) |
                                     DMA_CH_CTRL_TRIG_CHAIN_TO(PULSE_CHANNEL);
    DMA_INTE0 = BIT(PULSE_CHANNEL);
    M0PLUS_NVIC_ISER = BIT(DMA_IRQ_0);
}

/* Empties the machine, and starts it afresh. */
static void restart_machine(unsigned bits)
{
    CLEAR_BITS(PIO_CTRL) = PIO_CTRL_SM_ENABLE(BIT(PULSE_MACHINE));
    SET_BITS(PIO_CTRL) = PIO_CTRL_SM_RESTART(BIT(PULSE_MACHINE));
    /* With autopull on, a pull would do nothing while the shift register is full. */
    PIO_SM_SHIFTCTRL(PULSE_MACHINE) = 0;
    while (PIO_FLEVEL_OF_TX(PULSE_MACHINE) > 0)
        PIO_SM_INSTR(PULSE_MACHINE) = PIO_PULL_NOBLOCK;
    PIO_SM_INSTR(PULSE_MACHINE) = PIO_OUT(PIO_X, 32);
    PIO_SM_SHIFTCTRL(PULSE_MACHINE) =
        PIO_SM_SHIFTCTRL_AUTOPULL | PIO_SM_SHIFTCTRL_PULL_THRESH(bits % 32);
    PIO_SM_INSTR(PULSE_MACHINE) = PIO_SET(PIO_PINS, 0);
    PIO_SM_INSTR(PULSE_MACHINE) = PIO_JMP(PULSE_ORIGIN);
    SET_BITS(PIO_CTRL) = PIO_CTRL_SM_ENABLE(BIT(PULSE_MACHINE));
}

void dma_stop_feed(unsigned bits)
{
    DMA_CHAN_ABORT = BIT(PULSE_CHANNEL);
    while (DMA_CHAN_ABORT || DMA_CH_CTRL_TRIG(PULSE_CHANNEL) & DMA_CH_CTRL_TRIG_BUSY)
        continue;
    restart_machine(bits);
    DMA_CH_DBG_CTDREQ(PULSE_CHANNEL) = 0; /* count the room in the FIFO afresh */
    DMA_INTS0 = BIT(PULSE_CHANNEL);       /* an abort may raise it: erratum RP2040-E13 */
}
