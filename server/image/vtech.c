#include "vtech.h"

struct hr_id vtech_id(struct hr_span bytes)
{
    struct hr_id id = {.c = hr_u8_at(bytes, 0), .r = hr_u8_at(bytes, 1), .mark = HR_MARK_DATA};
    if ((uint8_t)(id.c + id.r) != hr_u8_at(bytes, 2))
        id.flags = HR_BAD_ID;
    return id;
}

bool vtech_fit(const struct fitting *fitting, struct hr_id *id)
{
    id->h = 0;
    id->mark = HR_MARK_DATA;
    id->flags &= (uint8_t)~HR_DOUBLE_DENSITY;
    return fitting->head == 0 && fitting->count < HR_LASER_SECTORS && id->size == 0;
}
