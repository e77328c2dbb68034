#include "mfm.h"

enum {
    LARGE_SIZE_CODE = 2,
    MOST_LEAD_TIME = 34,
    TIGHT_GAP = 2,
    EMPTY_ROOM = 256, /* the most that is left for the data of a sector with none */
};

const struct mfm_density *mfm_density(bool mfm)
{
    static const struct mfm_density densities[] = {
        {2, 6, 0, 11, 30, 17, 4, 45, 58, 0xFF, 0xFFFF, 4},
        {1, 12, 3, 22, 43, 32, 8, 24, 84, 0x4E, 0xCDB4, 8},
    };
    return &densities[mfm];
}

const struct mfm_density *mfm_density_of(struct hr_id id)
{
    return mfm_density(id.flags & HR_DOUBLE_DENSITY);
}

/* CCITT: x^16 + x^12 + x^5 + 1, a byte at a time. */
uint16_t mfm_crc_add(uint16_t crc, uint8_t byte)
{
    unsigned x = (unsigned)(crc >> 8 ^ byte);
    x ^= x >> 4;
    return (uint16_t)((unsigned)crc << 8 ^ x << 12 ^ x << 5 ^ x);
}

uint16_t mfm_crc(bool mfm, uint8_t mark, struct hr_span bytes)
{
    uint16_t crc = mfm_crc_add(mfm_density(mfm)->crc, mark);
    for (size_t i = 0; i < bytes.size; i++)
        crc = mfm_crc_add(crc, bytes.data[i]);
    return crc;
}

size_t mfm_data_field_size(struct hr_id id)
{
    const struct mfm_density *density = mfm_density_of(id);
    size_t size = (size_t)128 << (id.size < HR_MAX_SIZE_CODE ? id.size : HR_MAX_SIZE_CODE);
    if (id.flags & HR_NO_DATA && size > EMPTY_ROOM)
        size = EMPTY_ROOM;
    return density->zeros + density->syncs + 1 + size + MFM_CRC_SIZE;
}

size_t mfm_sector_time(struct hr_id id, bool tight)
{
    const struct mfm_density *density = mfm_density_of(id);
    size_t between = tight ? density->tight_zeros + TIGHT_GAP : density->zeros + density->least_gap;
    return density->time *
           (between + density->syncs + MFM_ID_SIZE + density->id_gap + mfm_data_field_size(id));
}

size_t mfm_track_time(const struct hr_sector *sectors, unsigned count, bool tight)
{
    size_t time = MOST_LEAD_TIME;
    for (unsigned i = 0; i < count; i++)
        time += mfm_sector_time(sectors[i].id, tight);
    return time;
}

struct mfm_spacing mfm_spacing(const struct hr_sector *sectors, unsigned count, size_t turn)
{
    bool tight = mfm_track_time(sectors, count, false) > turn;
    size_t spare = turn - mfm_track_time(sectors, count, tight);
    return (struct mfm_spacing){tight, spare / (count + 1)};
}

unsigned mfm_zeros_before(struct mfm_spacing spacing, struct hr_id id)
{
    const struct mfm_density *density = mfm_density_of(id);
    return spacing.tight ? density->tight_zeros : density->zeros;
}

size_t mfm_gap_after(struct mfm_spacing spacing, struct hr_id id)
{
    const struct mfm_density *density = mfm_density_of(id);
    size_t gap = (spacing.tight ? TIGHT_GAP : density->least_gap) + spacing.spare / density->time;
    size_t most = id.size >= LARGE_SIZE_CODE ? density->most_large_gap : density->most_gap;
    return gap < most ? gap : most;
}
