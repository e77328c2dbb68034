/*
 * Turns the edges of the write-data line back into sectors.
 *
 * Every bit cell starts with an edge, and a 1 has a second edge about 8 us later. So a short
 * interval makes the present cell a 1 and a long one starts the next cell, which needs no lock on
 * the clock. Fields are found by their marks, at any bit offset.
 */
#ifndef HUBRING_DD20_DECODER_H
#define HUBRING_DD20_DECODER_H

#include "dd20_track.h"

enum dd20_field {
    DD20_IN_GAP,
    DD20_IN_ID,
    DD20_IN_DATA,
};

struct dd20_decoder {
    struct dd20_track track; /* a sector for each ID field */
    struct dd20_sector lone; /* a data field that no ID came before; HR_NO_DATA if there was none */
    unsigned cells;          /* begun so far */

    uint32_t bits; /* the newest is the cell in progress */
    enum dd20_field field;
    unsigned field_bits;
    uint8_t bytes[HR_LASER_DATA_SIZE + sizeof(uint16_t)];
};

void dd20_decoder_start(struct dd20_decoder *decoder);
/* An edge, `interval` nanoseconds after the one before. */
void dd20_decoder_edge(struct dd20_decoder *decoder, uint32_t interval);
/* Takes the last cell, which no edge closes. A data field that was cut short is flagged as bad. */
void dd20_decoder_finish(struct dd20_decoder *decoder);

#endif
