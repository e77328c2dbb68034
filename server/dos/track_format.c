#include "track_format.h"

#include <string.h>

enum {
    LARGEST_SECTOR = 256,
    MOST_MISSING = 2,
};

void format_tracks(struct disk *disk, const struct layout *layout, struct track_format format)
{
    uint8_t data[LARGEST_SECTOR];
    memset(data, format.fill, sizeof data);
    struct hr_sector sectors[TRACK_MAX_SECTORS];
    for (uint8_t c = 0; c < layout->cylinders; c++) {
        for (uint8_t h = 0; h < layout->heads; h++) {
            for (unsigned i = 0; i < layout->sectors; i++) {
                uint8_t r = (uint8_t)(layout->first_sector + i * format.step % layout->sectors);
                struct hr_id id = {c, h, r, format.size, format.flags, HR_MARK_DATA};
                sectors[i] = (struct hr_sector){id, data};
            }
            disk_format(disk, c, h, sectors, layout->sectors);
        }
    }
}

static bool track_fits(const struct track *track, const struct layout *layout, unsigned size)
{
    for (unsigned i = 0; i < track->count; i++) {
        struct hr_id id = track->sectors[i].id;
        if (id.size != size || (unsigned)(id.r - layout->first_sector) >= layout->sectors)
            return false;
    }
    return track->count + MOST_MISSING >= layout->sectors;
}

bool is_formatted_as(const struct disk *disk, const struct layout *layout, unsigned size)
{
    unsigned formatted = 0, fitting = 0, complete = 0;
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        const struct track *track = disk_track(disk, cylinder, 0);
        bool fits = track_fits(track, layout, size);
        formatted += track->count > 0;
        fitting += fits;
        complete += fits && track->count >= layout->sectors;
    }
    return complete && 2 * fitting > formatted;
}

unsigned formatted_cylinders(const struct disk *disk, unsigned head)
{
    unsigned cylinders = disk->cylinders;
    while (cylinders && !disk_track(disk, cylinders - 1, head)->count)
        cylinders--;
    return cylinders;
}
