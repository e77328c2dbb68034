/* The two ways in which the bridges join DMA to a PIO machine. pio.h says which each uses. */
#ifndef HUBRING_DMA_H
#define HUBRING_DMA_H

#include <stdint.h>

enum {
    STAMP_RING_BITS = 13,
    STAMP_RING_SIZE = 1 << STAMP_RING_BITS, /* bytes, to which the ring must be aligned */
};

/* `size` is a DMA_CH_CTRL_TRIG_DATA_SIZE_VALUE_, here and below. */

/* Copies `clock` to the ring for each word that the edge machine pushes. */
void dma_start_stamps(const volatile uint32_t *clock, volatile void *ring, unsigned size);
/* The offset in the ring of the next stamp. All before it are stored. */
unsigned dma_stamp_offset(void);

/* Sets up a channel to feed the pulse machine. It raises DMA_IRQ_0 as each transfer ends. */
void dma_start_feed(unsigned size);
/*
 * Ends the transfer, empties the machine, lowers its SET pins, and leaves it waiting for words of
 * that many bits. Interrupts must be locked.
 */
void dma_stop_feed(unsigned bits);

#endif
