#include "fill.h"

#include <string.h>

enum {
    PATTERN_SIZE = 2
};

bool sector_holds_data(const struct hr_sector *sector)
{
    size_t size = sector ? hr_data_size(sector->id) : 0;
    return size && memcmp(sector->data, sector->data + PATTERN_SIZE, size - PATTERN_SIZE) != 0;
}

bool track_holds_data(const struct track *track)
{
    for (unsigned i = 0; i < track->count; i++)
        if (sector_holds_data(&track->sectors[i]))
            return true;
    return false;
}

const struct hr_sector *sector_counterpart(const struct disk *disk, struct place place,
                                           const struct disk *other)
{
    unsigned r = disk_sector(disk, place)->id.r;
    const struct track *track = disk_track(other, place.cylinder, place.head);
    if (place.position < track->count && track->sectors[place.position].id.r == r)
        return &track->sectors[place.position];
    return disk_find(other, place.cylinder, place.head, r, NULL);
}

static uint16_t pattern_of(const struct hr_sector *sector)
{
    return (uint16_t)(sector->data[0] | sector->data[1] << 8);
}

/* True if every byte that changed is the pattern's: an image file may be read in mid-write. */
static bool is_partly_filled(const struct hr_sector *before, const struct hr_sector *after,
                             uint16_t pattern)
{
    size_t size = hr_data_size(after->id);
    if (!before || hr_data_size(before->id) != size)
        return false;
    for (size_t i = 0; i < size; i++)
        if (after->data[i] != before->data[i] &&
            after->data[i] != (uint8_t)(pattern >> i % PATTERN_SIZE * 8))
            return false;
    return true;
}

struct tally {
    struct fill fill;
    size_t lead; /* of the pattern over all others, as in a majority vote */
    size_t sectors, votes;
};

typedef void sector_visitor(struct tally *tally, const struct hr_sector *before,
                            const struct hr_sector *after);

static void vote(struct tally *tally, const struct hr_sector *before, const struct hr_sector *after)
{
    tally->sectors++;
    if (sector_holds_data(after))
        return;
    tally->votes++;
    tally->fill.blanks_data |= sector_holds_data(before);
    if (!tally->lead)
        tally->fill.pattern = pattern_of(after);
    if (tally->fill.pattern == pattern_of(after))
        tally->lead++;
    else
        tally->lead--;
}

static void count(struct tally *tally, const struct hr_sector *before,
                  const struct hr_sector *after)
{
    struct fill *fill = &tally->fill;
    if (!sector_holds_data(after) && pattern_of(after) == fill->pattern)
        fill->filled++;
    else if (!tally->lead || !is_partly_filled(before, after, fill->pattern))
        fill->others++;
}

/* Visits the changed sectors that have a data field afterwards. */
static void visit_track(struct tally *tally, const struct disk *before, const struct disk *after,
                        struct place place, sector_visitor *visit)
{
    const struct track *from = disk_track(before, place.cylinder, place.head);
    const struct track *to = disk_track(after, place.cylinder, place.head);
    if (from == to)
        return;
    if (!track_holds_data(to) && track_holds_data(from))
        tally->fill.blanks_track = tally->fill.blanks_data = true;
    for (; place.position < to->count; place.position++) {
        const struct hr_sector *now = &to->sectors[place.position];
        const struct hr_sector *then = sector_counterpart(after, place, before);
        if (hr_data_size(now->id) && !(then && sector_equal(then, now)))
            visit(tally, then, now);
    }
}

static void visit_disk(struct tally *tally, const struct disk *before, const struct disk *after,
                       sector_visitor *visit)
{
    unsigned end = before->cylinders > after->cylinders ? before->cylinders : after->cylinders;
    for (unsigned c = 0; (c = disk_skip_shared(before, after, c)) < end; c++)
        for (unsigned head = 0; head < DISK_MAX_HEADS; head++)
            visit_track(tally, before, after, (struct place){(uint8_t)c, (uint8_t)head, 0}, visit);
}

struct fill fill_between(const struct disk *before, const struct disk *after)
{
    struct tally tally = {0};
    visit_disk(&tally, before, after, vote);
    if (tally.votes)
        visit_disk(&tally, before, after, count);
    else
        tally.fill.others = tally.sectors;
    return tally.fill;
}
