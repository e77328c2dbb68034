/* What the tracks alone say of a layout. Flawed and odd tracks are outvoted. */
#include "volume.h"

enum {
    MIN_TRACK_SECTORS = 9,
    MAX_TRACK_SECTORS = 36,
};

/* An 80-track drive keeps a 40-track disk on its even cylinders, whose IDs count in ones. */
static bool is_double_stepped(const struct disk *disk)
{
    int votes = 0;
    for (unsigned cylinder = 2; cylinder < disk->cylinders; cylinder += 2) {
        const struct track *track = disk_track(disk, cylinder, 0);
        if (track->count)
            votes += track->sectors[0].id.c == cylinder / 2 ? 1 : -1;
    }
    return votes > 0;
}

/* A bit for each number that a 256-byte sector of the track has. */
static uint64_t sector_numbers(const struct track *track)
{
    uint64_t numbers = 0;
    for (unsigned i = 0; i < track->count; i++) {
        struct hr_id id = track->sectors[i].id;
        if (!(id.flags & HR_BAD_ID) && id.r <= MAX_TRACK_SECTORS && hr_data_size(id) == SECTOR_SIZE)
            numbers |= UINT64_C(1) << id.r;
    }
    return numbers;
}

struct layout volume_tracks(const struct disk *disk)
{
    struct layout layout = {.heads = 1, .double_step = is_double_stepped(disk)};
    unsigned votes[MAX_TRACK_SECTORS + 1] = {0};
    unsigned tracks = 0;
    for (unsigned cylinder = 0; cylinder << layout.double_step < disk->cylinders; cylinder++) {
        uint64_t numbers = sector_numbers(disk_track(disk, cylinder << layout.double_step, 0));
        if (!numbers)
            continue;
        tracks++;
        layout.cylinders = (uint8_t)(cylinder + 1);
        for (unsigned r = 0; r <= MAX_TRACK_SECTORS; r++)
            votes[r] += numbers >> r & 1;
    }

    /* A sector may be lost on most tracks of a bad copy, but a stray one is on very few. */
    unsigned quorum = tracks / 4;
    unsigned end = MAX_TRACK_SECTORS + 1;
    while (end && votes[end - 1] <= quorum)
        end--;
    layout.first_sector = votes[0] <= quorum;
    if (end < MIN_TRACK_SECTORS + (unsigned)layout.first_sector)
        return (struct layout){0};
    layout.sectors = (uint8_t)(end - layout.first_sector);
    return layout;
}
