/*
 * The bytes on a Laser disk. INIT writes each sector as
 *
 *     80 x6, 00, FE E7 18 C3, track, sector, track+sector,     the ID field
 *     80 x5, 00, C3 18 E7 FE, 128 bytes, their 16-bit sum      the data field
 *
 * and a later write replaces the data field alone.
 */
#ifndef HUBRING_LASER_H
#define HUBRING_LASER_H

#include "wire.h"

enum {
    HR_LASER_TRACKS = 40,
    HR_LASER_SECTORS = 16,
    HR_LASER_DATA_SIZE = 128,
    HR_LASER_GAP_BYTE = 0x80,
    HR_LASER_ID_FIELD_SIZE = 14,
    HR_LASER_DATA_FIELD_SIZE = 140,
    HR_LASER_SECTOR_SIZE = HR_LASER_ID_FIELD_SIZE + HR_LASER_DATA_FIELD_SIZE,
};

/* The marks, as hr_get_u32 reads their four bytes. */
#define HR_LASER_ID_MARK UINT32_C(0xC318E7FE)
#define HR_LASER_DATA_MARK UINT32_C(0xFEE718C3)

/* The number of the sector that INIT puts at a position: 0 11 6 1 12 7 and so on. */
uint8_t hr_laser_interleave(unsigned position);
uint16_t hr_laser_sum(struct hr_span data);
/*
 * Writes HR_LASER_SECTOR_SIZE bytes for a sector of 128 bytes or none. A checksum is wrong where
 * the flags say so, and gap bytes stand in for a missing data field.
 */
void hr_laser_put_sector(struct hr_writer *writer, const struct hr_sector *sector);

#endif
