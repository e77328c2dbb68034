/*
 * A Laser track as MAME records it: for each flux change, a u32 with the time since the one before.
 * Each bit starts with a change, and a 1 has another a quarter of the way through.
 */
#ifndef HUBRING_LASER_FLUX_H
#define HUBRING_LASER_FLUX_H

#include "vtech.h"

enum {
    FLUX_MAX_SECTORS = 17 /* in a revolution */
};

/* Adds the track's sectors to a cylinder of the decoding. */
void laser_flux_decode(struct hr_span times, unsigned cylinder, struct decoding *decoding);
/* At most FLUX_MAX_SECTORS, of 128 bytes each. */
void laser_flux_encode(const struct track *track, struct hr_writer *times);

#endif
