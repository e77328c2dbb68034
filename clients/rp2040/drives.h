/* The side of a bridge that faces the computer. Each firmware defines these. */
#ifndef HUBRING_BRIDGE_DRIVES_H
#define HUBRING_BRIDGE_DRIVES_H

#include "mount/disk.h"

enum {
    DRIVES = 2,
};

/* What the log calls the firmware. */
extern const char drives_title[];

/* Starts the cable, and gives the disks, in the order of their units. */
void drives_start(struct mounted_disk *disks[DRIVES]);
/* At least every few milliseconds. */
void drives_poll(bool connected, uint64_t now);

void drives_dma_interrupt(void);
void drives_pin_interrupt(void);

#endif
