/* Gives a track as the cells that pass a head at 250 kbit/s, one time after another. */
#ifndef HUBRING_MFM_ENCODER_H
#define HUBRING_MFM_ENCODER_H

#include "mfm.h"

enum {
    MFM_MOST_SECTORS = 36, /* more than the longest turn has room for */
    MFM_SECTOR_RUNS = 10,
    SHUGART_LAST_CYLINDER = 85, /* that the bridge steps to */
};

/* Bytes that are recorded alike. */
struct mfm_run {
    const uint8_t *bytes; /* or NULL, to repeat `fill` */
    size_t count;
    uint8_t fill;
    uint8_t clock; /* or 0, for the density's own */
};

/* An "angle" is a time since the index. */
struct mfm_encoder {
    unsigned turn, angle;
    unsigned count;
    struct hr_sector sectors[MFM_MOST_SECTORS];
    unsigned starts[MFM_MOST_SECTORS + 1]; /* the angle of each sector's zeros, and then `turn` */

    struct mfm_spacing spacing;
    unsigned next; /* sector to start */
    bool mfm, last_bit;
    bool has_half;
    uint16_t half; /* the second of an FM byte */
    unsigned run, runs;
    struct mfm_run run_list[MFM_SECTOR_RUNS];
    uint8_t id[MFM_ID_BYTES + MFM_CRC_SIZE], data_crc[MFM_CRC_SIZE];
};

/* True if a drive at 300 rpm has room for these on one track. */
bool mfm_fits(const struct hr_sector *sectors, unsigned count);

/*
 * Takes a track as READ_TRACK gives it, which must last while it is used. It gives gap from `angle`
 * to the next sector's start. False, with an unformatted track taken, if it is malformed or does
 * not fit.
 */
bool mfm_encoder_start(struct mfm_encoder *encoder, struct hr_span track, unsigned angle);
/* True at the index, and where a sector starts. */
bool mfm_encoder_is_at_start(const struct mfm_encoder *encoder);
/* The angle at which a sector's ID has passed. */
unsigned mfm_encoder_id_end(const struct mfm_encoder *encoder, unsigned position);
/* 16 cells of 2 us, the first in the highest bit. A 1 is a change of flux. */
uint16_t mfm_encode(struct mfm_encoder *encoder);

#endif
