#include "dd20_track.h"

#include <string.h>

struct hr_sector dd20_wire_sector(const struct dd20_sector *sector)
{
    struct hr_id id = {.c = sector->c, .r = sector->r, .flags = sector->flags};
    id.mark = HR_MARK_DATA;
    return (struct hr_sector){id, sector->data};
}

bool dd20_add_sector(struct dd20_track *track, const struct hr_sector *sector, unsigned position)
{
    struct hr_id id = sector->id;
    if (track->count == DD20_MAX_SECTORS || id.size != 0 || id.flags & HR_DOUBLE_DENSITY)
        return false;

    struct dd20_sector *added = &track->sectors[track->count++];
    *added = (struct dd20_sector){.c = id.c, .r = id.r, .position = (uint8_t)position};
    added->flags = id.flags & (HR_BAD_ID | HR_BAD_DATA | HR_NO_DATA);
    if (!(id.flags & HR_NO_DATA))
        memcpy(added->data, sector->data, sizeof added->data);
    return true;
}

bool dd20_get_track(struct hr_reader *reader, struct dd20_track *track)
{
    track->count = 0;
    unsigned count = hr_get_u8(reader);
    for (unsigned position = 0; position < count; position++) {
        struct hr_sector sector = hr_get_sector(reader);
        if (reader->failed)
            break;
        dd20_add_sector(track, &sector, position);
    }
    return !reader->failed && track->count == count;
}

void dd20_put_track(struct hr_writer *writer, const struct dd20_track *track)
{
    hr_put_u8(writer, (uint8_t)track->count);
    for (unsigned i = 0; i < track->count; i++) {
        struct hr_sector sector = dd20_wire_sector(&track->sectors[i]);
        hr_put_sector(writer, &sector);
    }
}

static bool is_first_with_its_number(const struct dd20_track *track, unsigned index)
{
    const struct dd20_sector *sector = &track->sectors[index];
    if (sector->flags & HR_BAD_ID || sector->position != index)
        return false;
    for (unsigned i = 0; i < index; i++) {
        if (track->sectors[i].r == sector->r)
            return false;
    }
    return true;
}

struct hr_address dd20_address(const struct dd20_track *track, unsigned cylinder, unsigned index)
{
    const struct dd20_sector *sector = &track->sectors[index];
    if (is_first_with_its_number(track, index))
        return (struct hr_address){HR_BY_ID, (uint8_t)cylinder, 0, sector->r};
    return (struct hr_address){HR_BY_POSITION, (uint8_t)cylinder, 0, sector->position};
}
