/* Clocks, time, sleep and the watchdog. */
#ifndef HUBRING_BOARD_H
#define HUBRING_BOARD_H

#include <stdbool.h>
#include <stdint.h>

enum {
    BOARD_HERTZ = 125000000,
    SECOND = 1000, /* times are in milliseconds */
};

/* Starts the clocks and the watchdog, and takes every block that is used out of reset. */
void board_start(void);
bool board_was_reset_by_watchdog(void);
/* The board restarts unless this is called every second. */
void board_feed_watchdog(void);
/* Since the start. */
uint64_t board_now(void);
/* Until an interrupt, which is 2 ms at most. Returns at once if one came since it last returned. */
void board_sleep(void);
/* Different at each start, but not fit for secrets. */
uint32_t board_random(void);

/* All interrupts have one priority, so no handler disturbs another. Locks may nest. */
static inline uint32_t interrupts_lock(void)
{
    uint32_t before;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(before) : : "memory");
    return before;
}

static inline void interrupts_unlock(uint32_t before)
{
    __asm__ volatile("dmb" : : : "memory");
    if (!before)
        __asm__ volatile("cpsie i" : : : "memory");
}

void board_tick_interrupt(void);

#endif
