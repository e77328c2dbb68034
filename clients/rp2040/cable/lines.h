/*
 * The slow lines of the cable. An interrupt does what cannot wait: it answers a selection with that
 * drive's write protection, and ends the pulses. Then it notes the change for the main loop.
 */
#ifndef HUBRING_LINES_H
#define HUBRING_LINES_H

#include <stdbool.h>
#include <stdint.h>

struct lines {
    uint8_t unit; /* 1 or 2, or 0 if no drive is selected */
    uint8_t phases;
    bool writing;
    uint8_t position; /* what pulses_position gave at that moment */
    unsigned mark;    /* and edges_mark */
};

/* Both drives begin as protected. */
void lines_start(void);
/* Gives the oldest change and true; or else false, and the present moment in `mark` alone. */
bool lines_next(struct lines *lines);
/* True if lines_next has a change to give. */
bool lines_have_changed(void);
void lines_protect(unsigned unit, bool protected);

void lines_interrupt(void);

#endif
