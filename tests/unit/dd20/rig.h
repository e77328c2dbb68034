/* A drive with a disk in it, and a computer that works its lines with the timing of DOS 1.2. */
#ifndef HUBRING_TESTS_RIG_H
#define HUBRING_TESTS_RIG_H

#include "testing.h"

#include "dd20_clocked.h"

enum {
    RIG_HERTZ = 3546900,
    /* Port 10h. */
    LATCH_PHASES = 0x0F,
    LATCH_DRIVE_1 = 0x10,
    LATCH_DATA = 0x20,
    LATCH_READ = 0x40,
};

struct rig {
    struct dd20_clocked clocked;
    struct dd20_track tracks[HR_LASER_TRACKS];
    bool held;
    unsigned counts[DD20_FORMAT + 1]; /* of the changes of each kind */
    unsigned op;                      /* of the last change, with its payload in `request` */
    struct hr_writer request;

    uint64_t now;
    unsigned latch;
    bool flip_flop;
};

/* cmocka fixtures. The drive is selected, and each sector holds random bytes. */
int rig_setup(void **state);
int rig_teardown(void **state);
#define RIG_TEST(name) cmocka_unit_test_setup_teardown(name, rig_setup, rig_teardown)

void rig_out(struct rig *rig, unsigned wait, unsigned latch);
/* Inward if `tracks` is positive. */
void rig_step(struct rig *rig, int tracks);
/* Reads until that ID has passed. False if it does not come in two revolutions. */
bool rig_find(struct rig *rig, unsigned c, unsigned r);
/* Reads the next data field. False if its checksum is wrong. */
bool rig_read_data(struct rig *rig, uint8_t data[HR_LASER_DATA_SIZE]);
void rig_write(struct rig *rig, struct hr_span bytes);

#endif
