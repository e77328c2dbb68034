/*
 * The Laser's DD20 floppy drive: a stepper, a track that turns a sector at a time, and a write
 * decoder. It has no clock, no heap and no disk. Its owner keeps the tracks, sends the bytes that
 * it is given as pulses, and times the edges of a write. dd20_clocked.h does the timing for an
 * emulator.
 *
 * A sector write carries no address: the DOS waits for an ID and then writes over the data field
 * behind it. So the drive remembers which sector is passing. A write that holds IDs of its own
 * formats the track.
 */
#ifndef HUBRING_DD20_H
#define HUBRING_DD20_H

#include "dd20_decoder.h"

enum {
    /* Read pulses, in nanoseconds. Each cell starts with one, and a 1 has a second. */
    DD20_CELL = 32200,
    DD20_DATA_PULSE = 12000,
    DD20_PULSE_WIDTH = 1000,
    /* The most that dd20_put_change writes. */
    DD20_MAX_CHANGE = 2 + DD20_MAX_TRACK_RECORD,
};

/* The sector that an ID announced. */
struct dd20_target {
    bool known;
    uint8_t index; /* in its dd20_track */
    struct hr_address address;
};

/* All zeros is a drive at rest on track 0. Only `writing` is for others to read. */
struct dd20 {
    bool writing;
    uint8_t half_track;
    uint8_t next; /* the index of the sector that comes round next */
    uint8_t write_cylinder;
    struct dd20_target passing, written;
    struct dd20_decoder decoder;
};

enum dd20_change_kind {
    DD20_NOTHING, /* the head was on, and no edge came */
    DD20_STRAY,   /* edges that make no field, or a data field that followed no ID */
    DD20_SPOILED, /* a sector write that was cut short, or has a bad checksum */
    DD20_WRITE,
    DD20_FORMAT,
};

/* Its pointers are good until the drive's next write begins. */
struct dd20_change {
    enum dd20_change_kind kind;
    unsigned cylinder;
    struct dd20_target target;      /* of WRITE and SPOILED */
    const uint8_t *data;            /* of WRITE: HR_LASER_DATA_SIZE bytes */
    const struct dd20_track *track; /* of FORMAT; a sector that decoded badly is flagged */
};

/* Below HR_LASER_TRACKS. */
unsigned dd20_cylinder(const struct dd20 *drive);
/* The stepper phases, in bits 0 to 3. True if the head left its track: stop sending that sector. */
bool dd20_step(struct dd20 *drive, unsigned phases);

/*
 * Brings the next sector of `track` under the head, and gives the bytes to send, high bit first.
 * They end inside the gap, so the drive may fall silent after them for as long as it likes. An
 * unformatted track gives clock pulses alone, which lets the DOS see the BREAK key.
 */
void dd20_next_sector(struct dd20 *drive, const struct dd20_track *track,
                      uint8_t bytes[HR_LASER_SECTOR_SIZE]);
/* That sector has gone by, or the drive is no longer selected. */
void dd20_end_sector(struct dd20 *drive);

/* Write request came on, when `sent` bytes of the passing sector had gone out. */
void dd20_begin_write(struct dd20 *drive, size_t sent);
/* Write data changed its level, `interval` nanoseconds after it last did. */
void dd20_write_edge(struct dd20 *drive, uint32_t interval);
/* Write request went off. Write protection is the owner's business. */
struct dd20_change dd20_end_write(struct dd20 *drive);

/* Changes the owner's copy of the track. A spoiled sector keeps its data, and reads as bad. */
void dd20_apply(const struct dd20_change *change, struct dd20_track *track);
/* Writes the payload of a request and gives its op: HR_WRITE, HR_FORMAT, or 0 for no request. */
unsigned dd20_put_change(struct hr_writer *writer, const struct dd20_change *change);

#endif
