#include "laser.h"

enum {
    INTERLEAVE = 11,
    ID_GAP = 6,
    DATA_GAP = 5,
};

uint8_t hr_laser_interleave(unsigned position)
{
    return (uint8_t)(position * INTERLEAVE % HR_LASER_SECTORS);
}

uint16_t hr_laser_sum(struct hr_span data)
{
    unsigned sum = 0;
    for (size_t i = 0; i < data.size; i++)
        sum += data.data[i];
    return (uint16_t)sum;
}

static void put_mark(struct hr_writer *writer, size_t gap, uint32_t mark)
{
    hr_put_fill(writer, HR_LASER_GAP_BYTE, gap);
    hr_put_u8(writer, 0);
    hr_put_u32(writer, mark);
}

void hr_laser_put_sector(struct hr_writer *writer, const struct hr_sector *sector)
{
    struct hr_id id = sector->id;
    put_mark(writer, ID_GAP, HR_LASER_ID_MARK);
    hr_put_u8(writer, id.c);
    hr_put_u8(writer, id.r);
    hr_put_u8(writer, (uint8_t)((id.c + id.r) ^ (id.flags & HR_BAD_ID ? 0xFF : 0)));

    if (id.flags & HR_NO_DATA) {
        hr_put_fill(writer, HR_LASER_GAP_BYTE, HR_LASER_DATA_FIELD_SIZE);
        return;
    }
    struct hr_span data = hr_span_of(sector->data, HR_LASER_DATA_SIZE);
    put_mark(writer, DATA_GAP, HR_LASER_DATA_MARK);
    hr_put_span(writer, data);
    hr_put_u16(writer, (uint16_t)(hr_laser_sum(data) ^ (id.flags & HR_BAD_DATA ? 0xFFFF : 0)));
}
