/* Read data and index. DMA feeds slots from a ring of 16 ms to a PIO machine, which times them. */
#ifndef HUBRING_PLAYING_H
#define HUBRING_PLAYING_H

#include "shugart/drive/head.h"

void playing_start(void);
/* Takes as many slots from the head as there is room for. */
void playing_fill(struct head *head);
void playing_interrupt(void);

/* These are for interrupt handlers, or with interrupts locked. */

/* How many slots have begun since the start. */
uint32_t playing_position(void);
/* Drops the slots that have not begun, and takes no more until playing_resume. */
void playing_cut(void);
void playing_resume(void);

#endif
