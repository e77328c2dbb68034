/*
 * A model of a WD179x at the level of pulses, which writes all four marks as a 1771 does. It shares
 * no code with the product's codec.
 */
#ifndef HUBRING_TEST_CONTROLLER_H
#define HUBRING_TEST_CONTROLLER_H

#include "testing.h"
#include "wire.h"

struct controller {
    bool mfm;
    int speed;        /* the error of its clock, in thousandths */
    unsigned jitter;  /* nanoseconds either way, on each pulse that is read or written */
    unsigned precomp; /* nanoseconds */
    size_t break_off; /* bytes after which the next write ends, or 0 */
    struct dice dice;

    uint64_t give_up_at;
    unsigned last_index;
    int64_t cell_at; /* of the last pulse, as the data separator has it */
    unsigned zeros;  /* cells before the next pulse */
    bool has_pulse;
    uint64_t cells;
    uint16_t crc;
};

enum outcome {
    DONE,
    NOT_FOUND, /* in five turns */
    NOT_READY, /* in the 3 s for which a Genie's motor runs */
    PROTECTED,
    BAD_CRC,
};

/* These append sectors as the wire has them: the one with that number, or all of one turn. */
enum outcome read_sector(struct controller *controller, unsigned r, struct hr_writer *out);
enum outcome read_turn(struct controller *controller, struct hr_writer *out);
enum outcome read_address(struct controller *controller, struct hr_writer *out);

enum outcome write_sector(struct controller *controller, unsigned r, uint8_t mark,
                          struct hr_span data);
/* F5 to FE mean what they do to the chip. The last byte is repeated until the index. */
enum outcome write_track(struct controller *controller, struct hr_span bytes);

#endif
