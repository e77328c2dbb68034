/* The pins of the Shugart cable. Its buffers invert, so all but the last are active when high. */
#ifndef HUBRING_SHUGART_WIRING_H
#define HUBRING_SHUGART_WIRING_H

enum {
    PIN_INPUTS = 2, /* from here, in the order of enum input */
    PIN_STEP = 6,
    PIN_WRITE_DATA = 9,
    PIN_READ_DATA = 10,
    PIN_INDEX = 11,
    PIN_TRACK_0 = 12,
    PIN_WRITE_PROTECT = 13,
    PIN_READY = 14,
    PIN_OUTPUTS_N = 15, /* lets the five before it onto the cable */
};

#endif
