/* Stands in for the board: the cable as a controller sees it. Times are emulated nanoseconds. */
#ifndef HUBRING_TEST_CABLE_H
#define HUBRING_TEST_CABLE_H

#include "shugart/drive/lines.h"

#define US UINT64_C(1000)
#define MS (1000 * US)

void cable_start(uint16_t port);
uint64_t cable_now(void);
void cable_pass_to(uint64_t time);

/* Sets the inputs in `mask` to those in `active`. */
void cable_set(unsigned mask, unsigned active);
void cable_step(void);
unsigned cable_outputs(void);
/* Pulses so far. */
unsigned cable_indexes(void);
/* How long the disk has stood still so far, selected and with the motor on. */
uint64_t cable_stood_still(void);
/* The changes that the server has yet to make safe. */
unsigned cable_unsaved(void);

/* Passes the time to the next read pulse and gives true, or else to the end of the present slot. */
bool cable_read_pulse(void);
void cable_write_pulse(uint64_t time);

#endif
