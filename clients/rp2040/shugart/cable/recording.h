/* Write data. DMA notes the time of each pulse to 64 ns, in a ring that lasts 16 ms. */
#ifndef HUBRING_RECORDING_H
#define HUBRING_RECORDING_H

#include "shugart/drive/head.h"

void recording_start(void);
/* A place in the ring, after every pulse so far. */
unsigned recording_mark(void);
/* Gives the head the pulses before the mark. False if there were none. */
bool recording_take(struct head *head, unsigned mark);

#endif
