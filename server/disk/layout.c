#include "layout.h"

#include <assert.h>

unsigned layout_total(const struct layout *layout)
{
    return (unsigned)layout->cylinders * layout->heads * layout->sectors;
}

struct hr_address layout_address(const struct layout *layout, unsigned n)
{
    assert(n < layout_total(layout));
    unsigned track = n / layout->sectors;
    unsigned cylinder = track / layout->heads;
    unsigned head = track % layout->heads;
    if (layout->out_and_back) {
        head = track / layout->cylinders;
        cylinder = head ? 2U * layout->cylinders - 1 - track : track;
    }
    cylinder = (layout->first_cylinder + cylinder) << layout->double_step;
    unsigned first = layout->first_sector + (layout->numbers_run_on ? head * layout->sectors : 0);
    return (struct hr_address){
        .by = HR_BY_ID,
        .cylinder = (uint8_t)(cylinder < DISK_MAX_CYLINDERS ? cylinder : DISK_MAX_CYLINDERS),
        .head = (uint8_t)head,
        .n = (uint16_t)(first + n % layout->sectors),
    };
}

static const struct hr_sector *at(const struct disk *disk, unsigned cylinder, unsigned head,
                                  unsigned position, struct place *place)
{
    if (place)
        *place = (struct place){(uint8_t)cylinder, (uint8_t)head, (uint8_t)position};
    return &disk_track(disk, cylinder, head)->sectors[position];
}

/* The position of the sector that `rank` others precede in sector-number order. */
static unsigned position_of_rank(const struct track *track, unsigned rank)
{
    for (unsigned position = 0;; position++) {
        unsigned r = track->sectors[position].id.r;
        unsigned before = 0;
        for (unsigned i = 0; i < track->count; i++)
            before += track->sectors[i].id.r < r || (track->sectors[i].id.r == r && i < position);
        if (before == rank)
            return position;
    }
}

static const struct hr_sector *count_to(const struct disk *disk, unsigned n, struct place *place)
{
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < disk->heads; head++) {
            const struct track *track = disk_track(disk, cylinder, head);
            if (n < track->count)
                return at(disk, cylinder, head, position_of_rank(track, n), place);
            n -= track->count;
        }
    }
    return NULL;
}

const struct hr_sector *layout_find(const struct layout *layout, const struct disk *disk,
                                    unsigned n, struct place *place)
{
    if (layout_total(layout) == 0)
        return count_to(disk, n, place);
    if (n >= layout_total(layout))
        return NULL;
    struct hr_address address = layout_address(layout, n);
    return disk_find(disk, address.cylinder, address.head, address.n, place);
}

const struct hr_sector *layout_resolve(const struct layout *layout, const struct disk *disk,
                                       struct hr_address address, struct place *place)
{
    if (address.by == HR_BY_LOGICAL)
        return layout_find(layout, disk, address.n, place);
    if (address.by == HR_BY_ID)
        return disk_find(disk, address.cylinder, address.head, address.n, place);
    unsigned count = disk_track(disk, address.cylinder, address.head)->count;
    return count ? at(disk, address.cylinder, address.head, address.n % count, place) : NULL;
}
