/* The pins of the cable to the DI40. Those whose names end in _N are active when low. */
#ifndef HUBRING_DD20_WIRING_H
#define HUBRING_DD20_WIRING_H

enum {
    PIN_PHASE_0 = 2, /* and the next three */
    PIN_ENABLE_1_N = 6,
    PIN_ENABLE_2_N = 7,
    PIN_WRITE_REQUEST_N = 8,
    PIN_WRITE_DATA = 9,
    PIN_READ_DATA = 10,
    PIN_WRITE_PROTECT = 11,
    PIN_OUTPUTS_N = 12, /* lets the two before it onto the cable */
};

#endif
