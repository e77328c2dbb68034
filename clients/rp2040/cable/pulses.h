/*
 * The read-data line. DMA feeds a sector to a PIO machine, which times every pulse. The next sector
 * is asked for 6 ms early and started by an interrupt, so the main loop's delays leave no seam.
 */
#ifndef HUBRING_PULSES_H
#define HUBRING_PULSES_H

#include "laser.h"

void pulses_start(void);
/* True when the line is silent, or soon will be. It stays true until pulses_send. */
bool pulses_want_sector(void);
/* Only when one is wanted. The bytes are copied. */
void pulses_send(const uint8_t sector[HR_LASER_SECTOR_SIZE]);
/* Cuts off whatever is being sent. Interrupt handlers may call it. */
void pulses_stop(void);
/*
 * How many bytes have gone of the sector that was given last, or 0 once the next is wanted: so the
 * count is never one of the sector before. For interrupt handlers.
 */
size_t pulses_position(void);

void pulses_interrupt(void);

#endif
