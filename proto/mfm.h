/*
 * FM and MFM tracks as IBM laid them out, for the server's containers and the Shugart firmware.
 * Nothing here uses a heap. A sector is
 *
 *     zeros, [A1 A1 A1], FE, cylinder, head, number, size, CRC, gap,
 *     zeros, [A1 A1 A1], F8 to FB, data, CRC, gap
 *
 * with the A1 bytes in MFM only. On the disk each bit is a clock cell and a data cell; the A1 bytes
 * of MFM and the marks of FM lack some clocks, which no data can imitate.
 *
 * A "time" counts what an MFM byte takes, which is 32 us at 250 kbit/s. An FM byte takes two.
 */
#ifndef HUBRING_MFM_H
#define HUBRING_MFM_H

#include "wire.h"

enum {
    MFM_ID_MARK = 0xFE,
    MFM_SYNC = 0xA1,
    MFM_SYNC_CLOCK = 0x0A,
    FM_CLOCK = 0xFF,
    FM_MARK_CLOCK = 0xC7,

    MFM_CELLS = 16,   /* in a byte */
    MFM_ID_BYTES = 4, /* between the mark and the CRC */
    MFM_CRC_SIZE = 2,
    MFM_ID_SIZE = 1 + MFM_ID_BYTES + MFM_CRC_SIZE,
    MFM_WD_SIZE_MASK = 3, /* all that a Western Digital controller reads of a size code */

    MFM_TURN = 6250,                         /* the time of one at 250 kbit/s and 300 rpm */
    MFM_LONGEST_TURN = MFM_TURN * 103 / 100, /* of a drive that is slow, but not faulty */
};

/* In bytes, but for the time. */
struct mfm_density {
    unsigned time; /* of a byte */
    unsigned zeros, syncs, id_gap;
    unsigned window; /* after an ID, in which a controller takes a data mark */
    unsigned lead;   /* from the index to the first sector */
    /* After a sector. With a TI's own lead and gap, tools that count bytes can read its tracks. */
    unsigned least_gap, most_gap, most_large_gap;
    uint8_t gap_byte;
    uint16_t crc;         /* before the mark */
    unsigned tight_zeros; /* before an ID, on a track that has no room for the usual ones */
};

const struct mfm_density *mfm_density(bool mfm);
const struct mfm_density *mfm_density_of(struct hr_id id);

/* Of a mark and what follows it. That of a whole field, with its own CRC, is 0 if it is good. */
uint16_t mfm_crc(bool mfm, uint8_t mark, struct hr_span bytes);
uint16_t mfm_crc_add(uint16_t crc, uint8_t byte);

/* MFM has a clock only between two zeros. */
static inline uint8_t mfm_clock(uint8_t byte, bool bit_before)
{
    return (uint8_t) ~(byte | byte >> 1 | bit_before << 7);
}

/* Moves each bit n to 2n. */
static inline uint32_t mfm_spread(uint16_t bits)
{
    uint32_t x = (bits | (uint32_t)bits << 8) & 0x00FF00FF;
    x = (x | x << 4) & 0x0F0F0F0F;
    x = (x | x << 2) & 0x33333333;
    return (x | x << 1) & 0x55555555;
}

/* The cells of a byte, the first in the highest bit. */
static inline uint16_t mfm_cells(uint8_t byte, uint8_t clock)
{
    uint32_t both = mfm_spread((uint16_t)(clock << 8 | byte));
    return (uint16_t)(both >> 15 | both);
}

/* The bytes from the zeros before the data mark to the CRC, or the room that is left for them. */
size_t mfm_data_field_size(struct hr_id id);
/* With the least gap after it: the usual one, or the tightest that a controller bears. */
size_t mfm_sector_time(struct hr_id id, bool tight);
size_t mfm_track_time(const struct hr_sector *sectors, unsigned count, bool tight);

/* How the sectors of a track are spread over a turn that has room for them. */
struct mfm_spacing {
    bool tight;
    size_t spare; /* time, for each sector */
};

struct mfm_spacing mfm_spacing(const struct hr_sector *sectors, unsigned count, size_t turn);
unsigned mfm_zeros_before(struct mfm_spacing spacing, struct hr_id id);
size_t mfm_gap_after(struct mfm_spacing spacing, struct hr_id id);

#endif
