/* The vector table, and what comes between boot2 and main. */
#include "board.h"
#include "drives.h"
#include "rp2040.h"

#include <string.h>

enum {
    SYSTEM_VECTORS = 12, /* after the hard fault's: none of them is used */
    INTERRUPTS = 26,
};

/* From memory.ld. */
extern uint8_t stack_top[], bss_start[], bss_end[];

int main(void);

/* The watchdog ends this. */
static void halt(void)
{
    for (;;)
        board_sleep();
}

static void reset(void)
{
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    main();
    halt();
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
    void (*system[SYSTEM_VECTORS])(void);
    void (*interrupts[INTERRUPTS])(void);
} vectors = {
    .stack = stack_top,
    .reset = reset,
    .non_maskable = halt,
    .hard_fault = halt,
    .interrupts[TIMER_IRQ_0] = board_tick_interrupt,
    .interrupts[DMA_IRQ_0] = drives_dma_interrupt,
    .interrupts[IO_IRQ_BANK0] = drives_pin_interrupt,
};
