#include "pulses.h"

#include "board/board.h"
#include "board/dma.h"
#include "board/pins.h"
#include "board/pio.h"
#include "dd20.h"
#include "wiring.h"

#include <limits.h>
#include <string.h>

enum {
    CYCLE = 200, /* nanoseconds */
    WIDTH = DD20_PULSE_WIDTH / CYCLE,
    FIRST_PAUSE = DD20_DATA_PULSE / CYCLE - WIDTH,
    SECOND_PAUSE = (DD20_CELL - DD20_DATA_PULSE) / CYCLE - WIDTH,
    LONGEST = 32,
    NOTICE = 20, /* bytes that the DMA has yet to move, when the next sector is wanted */
};

/* One bit cell. With no bit to send, it waits at its start with the line low. */
static const uint16_t program[] = {
    PIO_OUT(PIO_X, 1),
    PIO_SET(PIO_PINS, 1) | PIO_LASTING(WIDTH),
    PIO_SET(PIO_PINS, 0) | PIO_LASTING(LONGEST),
    PIO_NOP | PIO_LASTING(FIRST_PAUSE - LONGEST),
    PIO_MOV(PIO_PINS, PIO_X) | PIO_LASTING(WIDTH),
    PIO_SET(PIO_PINS, 0) | PIO_LASTING(LONGEST),
    PIO_NOP | PIO_LASTING(LONGEST),
    PIO_NOP | PIO_LASTING(SECOND_PAUSE - 2 * LONGEST - 1),
};

/* Shared with the handlers, so the main loop locks them out before it looks. */
static uint8_t buffers[2][HR_LASER_SECTOR_SIZE];
static unsigned newest; /* of those */
static bool moving;     /* the DMA is at work on one */
static bool waiting;    /* the newest is yet to start */

void pulses_start(void)
{
    pio_load(PULSE_MACHINE, PULSE_ORIGIN, program, HR_COUNT(program));
    PIO_SM_CLKDIV(PULSE_MACHINE) = PIO_SM_CLKDIV_INT(BOARD_HERTZ / (1000000000 / CYCLE));
    PIO_SM_PINCTRL(PULSE_MACHINE) =
        PIO_SM_PINCTRL_OUT_BASE(PIN_READ_DATA) | PIO_SM_PINCTRL_OUT_COUNT(1) |
        PIO_SM_PINCTRL_SET_BASE(PIN_READ_DATA) | PIO_SM_PINCTRL_SET_COUNT(1);
    PIO_SM_INSTR(PULSE_MACHINE) = PIO_SET(PIO_PINDIRS, 1);
    dma_stop_feed(CHAR_BIT);
    pin_connect(PIN_READ_DATA, GPIO_FUNC_PIO0);

    /* The bus repeats a byte in all four lanes, so it reaches the top of the shift register. */
    dma_start_feed(DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_BYTE);
    DMA_CH_TRANS_COUNT(PULSE_CHANNEL) = HR_LASER_SECTOR_SIZE;
}

static void start_waiting_sector(void)
{
    moving = waiting;
    waiting = false;
    if (moving)
        DMA_CH_AL3_READ_ADDR_TRIG(PULSE_CHANNEL) = (uintptr_t)buffers[newest];
}

void pulses_interrupt(void)
{
    if (!(DMA_INTS0 & BIT(PULSE_CHANNEL)))
        return; /* it was stopped since */
    DMA_INTS0 = BIT(PULSE_CHANNEL);
    start_waiting_sector();
}

bool pulses_want_sector(void)
{
    uint32_t lock = interrupts_lock();
    bool wanted = !waiting && (!moving || DMA_CH_TRANS_COUNT(PULSE_CHANNEL) <= NOTICE);
    interrupts_unlock(lock);
    return wanted;
}

void pulses_send(const uint8_t sector[HR_LASER_SECTOR_SIZE])
{
    memcpy(buffers[!newest], sector, HR_LASER_SECTOR_SIZE);
    uint32_t lock = interrupts_lock();
    newest = !newest;
    waiting = true;
    if (!moving)
        start_waiting_sector();
    interrupts_unlock(lock);
}

void pulses_stop(void)
{
    uint32_t lock = interrupts_lock();
    dma_stop_feed(CHAR_BIT);
    moving = waiting = false;
    interrupts_unlock(lock);
}

size_t pulses_position(void)
{
    if (waiting || pulses_want_sector())
        return 0;
    size_t in_shift_register = 1;
    size_t left =
        DMA_CH_TRANS_COUNT(PULSE_CHANNEL) + PIO_FLEVEL_OF_TX(PULSE_MACHINE) + in_shift_register;
    return left < HR_LASER_SECTOR_SIZE ? HR_LASER_SECTOR_SIZE - left : 0;
}
