#include "board.h"

#include "rp2040.h"

enum {
    CRYSTAL_HERTZ = 12000000,
    CRYSTAL_START = 3000, /* 64 ms, which is enough for the slowest */
    VCO_FACTOR = 125,
    POST_DIVIDER_1 = 6,
    POST_DIVIDER_2 = 2,

    MICROSECONDS = 1000000,
    TICK_MILLISECONDS = 2,
    WATCHDOG_COUNT = 2 * MICROSECONDS,
    WATCHDOG_MARK = 0x48554252, /* anything but the boot ROM's 0 and B007C0D3 */
    RANDOM_SAMPLES = 256,
};

_Static_assert(CRYSTAL_HERTZ *VCO_FACTOR / POST_DIVIDER_1 / POST_DIVIDER_2 == BOARD_HERTZ,
               "the PLL makes the system clock");

static uint64_t milliseconds;
static bool bitten;

static void await(const volatile uint32_t *status, uint32_t bits)
{
    while ((*status & bits) != bits)
        continue;
}

static void reset_blocks(uint32_t blocks)
{
    SET_BITS(RESETS_RESET) = blocks;
    CLEAR_BITS(RESETS_RESET) = blocks;
    await(&RESETS_RESET_DONE, blocks);
}

static void run_from_crystal(void)
{
    XOSC_STARTUP = CRYSTAL_START;
    XOSC_CTRL =
        XOSC_CTRL_FREQ_RANGE_VALUE_1_15MHZ | XOSC_CTRL_ENABLE(XOSC_CTRL_ENABLE_VALUE_ENABLE);
    await(&XOSC_STATUS, XOSC_STATUS_STABLE);
    CLEAR_BITS(CLOCKS_CLK_SYS_CTRL) = CLOCKS_CLK_SYS_CTRL_SRC;
    await(&CLOCKS_CLK_SYS_SELECTED, BIT(CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLK_REF));
    CLOCKS_CLK_REF_CTRL = CLOCKS_CLK_REF_CTRL_SRC_VALUE_XOSC_CLKSRC;
    await(&CLOCKS_CLK_REF_SELECTED, BIT(CLOCKS_CLK_REF_CTRL_SRC_VALUE_XOSC_CLKSRC));
}

static void run_from_pll(void)
{
    reset_blocks(RESETS_RESET_PLL_SYS);
    PLL_CS = PLL_CS_REFDIV(1);
    PLL_FBDIV_INT = VCO_FACTOR;
    CLEAR_BITS(PLL_PWR) = PLL_PWR_PD | PLL_PWR_VCOPD;
    await(&PLL_CS, PLL_CS_LOCK);
    PLL_PRIM = PLL_PRIM_POSTDIV1(POST_DIVIDER_1) | PLL_PRIM_POSTDIV2(POST_DIVIDER_2);
    CLEAR_BITS(PLL_PWR) = PLL_PWR_POSTDIVPD;

    /* AUXSRC may change only while it is not the source. */
    CLOCKS_CLK_SYS_CTRL = CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLK_REF;
    CLOCKS_CLK_SYS_CTRL = CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLKSRC_CLK_SYS_AUX;
    await(&CLOCKS_CLK_SYS_SELECTED, BIT(CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLKSRC_CLK_SYS_AUX));
    CLOCKS_CLK_PERI_CTRL = CLOCKS_CLK_PERI_CTRL_ENABLE;
}

/*
 * The timer counts the watchdog's ticks. The boot ROM also restarts the chip through the watchdog,
 * once it has flashed a file, but then it clears the mark.
 */
static void start_watchdog(void)
{
    bitten = WATCHDOG_REASON & WATCHDOG_REASON_TIMER && WATCHDOG_SCRATCH4 == WATCHDOG_MARK;
    WATCHDOG_SCRATCH4 = WATCHDOG_MARK;
    WATCHDOG_TICK = WATCHDOG_TICK_ENABLE | WATCHDOG_TICK_CYCLES(CRYSTAL_HERTZ / MICROSECONDS);
    PSM_WDSEL = PSM_WDSEL_BITS & ~(PSM_WDSEL_ROSC | PSM_WDSEL_XOSC);
    board_feed_watchdog();
    WATCHDOG_CTRL = WATCHDOG_CTRL_ENABLE;
}

static void set_alarm(void)
{
    TIMER_ALARM0 = TIMER_TIMERAWL + TICK_MILLISECONDS * (MICROSECONDS / SECOND);
}

void board_start(void)
{
    run_from_crystal();
    run_from_pll();
    start_watchdog();
    reset_blocks(RESETS_RESET_DMA | RESETS_RESET_IO_BANK0 | RESETS_RESET_PADS_BANK0 |
                 RESETS_RESET_PIO0 | RESETS_RESET_PWM | RESETS_RESET_SPI0 | RESETS_RESET_TIMER |
                 RESETS_RESET_UART0);
    TIMER_INTE = TIMER_INTR_ALARM_0;
    M0PLUS_NVIC_ISER = BIT(TIMER_IRQ_0);
    set_alarm();
}

void board_tick_interrupt(void)
{
    TIMER_INTR = TIMER_INTR_ALARM_0;
    set_alarm();
    milliseconds += TICK_MILLISECONDS;
}

uint64_t board_now(void)
{
    uint32_t lock = interrupts_lock();
    uint64_t now = milliseconds;
    interrupts_unlock(lock);
    return now;
}

bool board_was_reset_by_watchdog(void)
{
    return bitten;
}

void board_feed_watchdog(void)
{
    WATCHDOG_LOAD = WATCHDOG_COUNT;
}

void board_sleep(void)
{
    __asm__ volatile("wfe" : : : "memory");
}

/* Samples of the ring oscillator are biased and related, so many are mixed as FNV-1a does. */
uint32_t board_random(void)
{
    static uint32_t pool = 2166136261U;
    for (int i = 0; i < RANDOM_SAMPLES; i++)
        pool = (pool ^ (ROSC_RANDOMBIT & 1) ^ pool >> 16) * 16777619U;
    return pool;
}
