/*
 * The slow lines of the cable. This is the part of a drive that cannot wait for the main loop: it
 * counts steps, and answers a selection with that unit's outputs.
 */
#ifndef HUBRING_SHUGART_LINES_H
#define HUBRING_SHUGART_LINES_H

#include "drives.h"
#include "unit.h"

/* A bit is 1 while its line is active, which is low on the cable. */
enum input {
    IN_SELECT_1 = 1 << 0,
    IN_SELECT_2 = 1 << 1,
    IN_MOTOR = 1 << 2,
    IN_INWARD = 1 << 3,
    IN_STEP = 1 << 4,
    IN_WRITE_GATE = 1 << 5,
    IN_SIDE_1 = 1 << 6,
};

enum output {
    OUT_TRACK_0 = 1 << 0,
    OUT_PROTECTED = 1 << 1,
    OUT_READY = 1 << 2,
    OUT_SELECTED = 1 << 3, /* lets all outputs onto the cable */
};

/* What the computer asks for. */
struct lines {
    struct track_key key;
    bool motor, writing;
    bool cut; /* what was to be played next is no longer right: any change but a write's start */
};

/* All zeros is fit to start with, once each unit has been shown. */
struct connector {
    struct lines lines;
    uint8_t cylinders[DRIVES];
    uint8_t shown[DRIVES]; /* outputs */
};

/* `stepped` if a step pulse has begun since the last call. True if `lines` has changed. */
bool connector_sense(struct connector *connector, unsigned inputs, bool stepped);
void connector_show(struct connector *connector, const struct unit *unit);
unsigned connector_outputs(const struct connector *connector);

#endif
