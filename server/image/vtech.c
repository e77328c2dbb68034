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
    /* Real disks end some tracks with one more ID, for which a track has just the room. */
    unsigned room = HR_LASER_SECTORS + (id->flags & HR_NO_DATA ? 1 : 0);
    return fitting->head == 0 && fitting->count < room && id->size == 0;
}
