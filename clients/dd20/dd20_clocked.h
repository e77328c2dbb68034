/*
 * A DD20 on an emulator's clock. The emulator says when the lines to the drive change, and asks
 * how many read pulses have come. `now` counts ticks of any steady clock, such as T-states. If it
 * jumps back, as after a reset, the drive carries on from there.
 */
#ifndef HUBRING_DD20_CLOCKED_H
#define HUBRING_DD20_CLOCKED_H

#include "dd20.h"

struct dd20_lines {
    uint8_t phases;
    bool selected;
    bool write_request; /* true while writing, whatever the level on the cable */
    bool write_data;
};

struct dd20_host {
    void *context;
    /*
     * The track under the head, which need only last for the call. NULL keeps the drive silent,
     * and it asks again at the next chance. It asks only between sectors and never during a write,
     * so this is the place to swap disks.
     */
    const struct dd20_track *(*track)(void *context, unsigned cylinder);
    /* A write has ended, and its kind is not DD20_NOTHING. */
    void (*changed)(void *context, const struct dd20_change *change);
};

struct dd20_clocked {
    struct dd20 drive;
    struct dd20_host host;
    uint32_t hertz;
    struct dd20_lines lines;
    uint64_t time, last_edge; /* these and `cell_start` are in nanoseconds */

    bool sending;
    uint8_t bytes[HR_LASER_SECTOR_SIZE];
    unsigned cell;
    uint64_t cell_start;
    bool data_pulse_due;
    unsigned pulses; /* that nobody has asked about yet */
};

void dd20_clocked_init(struct dd20_clocked *clocked, uint32_t hertz, struct dd20_host host);
void dd20_clocked_set(struct dd20_clocked *clocked, uint64_t now, struct dd20_lines lines);
/* The read pulses that have begun since the last call. There are none unless it is selected. */
unsigned dd20_clocked_pulses(struct dd20_clocked *clocked, uint64_t now);

#endif
