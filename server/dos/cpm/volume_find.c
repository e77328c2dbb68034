/* The formats of CP/M disks, and telling which one a disk has. */
#include <assert.h>

#include "entry.h"

/* clang-format off */
#define TRACKS(reserved, total, sides, count, first, ...)                                     \
    {.first_cylinder = (reserved), .cylinders = (total) - (reserved), .heads = (sides),       \
     .sectors = (count), .first_sector = (first), __VA_ARGS__}

/* Of those that fit equally well the first wins, so the larger directory comes first. */
static const struct cpm_format formats[] = {
    /*                         reserved, cylinders, sides, sectors, first   size  skew block  directory */
    {"CP/M 3 (Holte)",         TRACKS(2, 80, 2, 10, 0, ),                    512, 1,   2048,  3},
    {"CP/M 3 (Holte)",         TRACKS(2, 80, 2, 10, 0, ),                    512, 1,   2048,  2},
    {"CP/M 3 (Holte)",         TRACKS(1, 80, 2, 10, 0, ),                    512, 1,   2048,  3},
    {"CP/M 2.2X",              TRACKS(3, 80, 2,  5, 0, ),                   1024, 1,   4096,  2},
    {"CP/M 2.2X",              TRACKS(2, 80, 2,  5, 0, ),                   1024, 1,   4096,  2},
    {"CP/M 2.2X",              TRACKS(0, 80, 2,  5, 0, ),                   1024, 1,   4096,  2},
    {"CP/M 2.2 (Lowe)",        TRACKS(3, 80, 2, 18, 0, .numbers_run_on = 1), 256, 1,   4096,  1},
    {"CP/M 2.2 (Lowe)",        TRACKS(3, 80, 1, 18, 0, ),                    256, 1,   2048,  2},
    {"CP/M 2.2 (Montezuma)",   TRACKS(2, 40, 1, 18, 1, ),                    256, 2,   2048,  2},
    {"CP/M 2.2 (Montezuma)",   TRACKS(0, 40, 1, 10, 1, ),                    512, 2,   2048,  2},
    {"CP/M 2.2 (Omikron)",     TRACKS(3, 35, 1, 18, 1, ),                    128, 4,   1024,  2},
    {"CP/M 2.2 (Omikron)",     TRACKS(3, 80, 1, 18, 1, ),                    128, 4,   1024,  2},
};
/* clang-format on */

enum {
    SPARE_CYLINDERS = 4, /* that a dump may have beyond the format's */
    /* A few ruined entries are damage, and many are another format. */
    FITTING_FOR_EACH_ODD = 4,
    ENTRIES_FOR_EACH_ODD = 8,
};

static bool has_sector(const struct disk *disk, const struct cpm_format *format, unsigned n)
{
    const struct hr_sector *sector = layout_find(&format->layout, disk, n, NULL);
    return sector && hr_data_size(sector->id) == format->sector_size;
}

/* The directory's cylinder is enough to tell by, and may lack the odd sector. */
static bool has_tracks(const struct disk *disk, const struct cpm_format *format)
{
    const struct layout *layout = &format->layout;
    unsigned expected = (unsigned)layout->heads * layout->sectors, found = 0;
    unsigned beyond = (unsigned)layout->first_cylinder + layout->cylinders + SPARE_CYLINDERS;
    if (disk_track(disk, beyond, 0)->count == layout->sectors ||
        disk_track(disk, layout->first_cylinder, 0)->count > layout->sectors)
        return false;
    for (unsigned n = 0; n < expected; n++)
        found += has_sector(disk, format, n);
    return 3 * found > 2 * expected;
}

static void open_as(const struct disk *disk, const struct cpm_format *format,
                    struct cpm_volume *volume)
{
    *volume = (struct cpm_volume){
        .format = format,
        .block_sectors = format->block_size / format->sector_size,
        .entries = format->directory_blocks * format->block_size / CPM_ENTRY_SIZE,
    };
    volume->blocks = layout_total(&format->layout) / volume->block_sectors;

    unsigned sectors = format->layout.sectors;
    assert(sectors > 0);
    bool taken[CPM_MAX_TRACK_SECTORS] = {0};
    for (unsigned i = 0, next = 0; i < sectors; i++, next = (next + format->skew) % sectors) {
        while (taken[next])
            next = (next + 1) % sectors;
        taken[next] = true;
        volume->order[i] = (uint8_t)next;
    }

    for (unsigned slot = 0; slot < volume->entries; slot++) {
        const struct hr_sector *sector =
            layout_find(&format->layout, disk, cpm_entry_sector(volume, slot), NULL);
        if (sector && !(sector->id.flags & HR_BAD_DATA))
            volume->directory[slot] =
                hr_span_at(hr_sector_data(sector), cpm_entry_offset(volume, slot), CPM_ENTRY_SIZE);
    }
}

enum format_fit {
    FIT_EXACT,
    FIT_ODD,
    FIT_IN_DIRECTORY, /* it is sound, but for having a block that this format gives the directory */
};

/* How many blocks an entry's records take shows the size of a block, and of a block's number. */
static enum format_fit fit_of(const struct cpm_volume *volume, struct hr_span entry)
{
    unsigned size = volume->format->block_size;
    unsigned needed = (unsigned)((cpm_entry_bytes(volume, entry) + size - 1) / size);
    enum format_fit fit = FIT_EXACT;
    for (unsigned i = 0; i < cpm_pointers(volume); i++) {
        unsigned block = cpm_entry_block(volume, entry, i);
        if ((block != 0) != (i < needed) || block >= volume->blocks)
            return FIT_ODD;
        if (block && block < volume->format->directory_blocks)
            fit = FIT_IN_DIRECTORY;
    }
    return fit;
}

/* Grows with the entries that fit, and among as many falls with the odd ones. 0 if it is no fit. */
static unsigned score_of(const struct cpm_volume *volume)
{
    unsigned fitting = 0, odd = 0;
    for (unsigned slot = 0; slot < volume->entries; slot++) {
        struct hr_span entry = volume->directory[slot];
        enum cpm_kind kind = cpm_entry_kind(entry);
        if (kind == CPM_FILE && fit_of(volume, entry) == FIT_IN_DIRECTORY)
            return 0;
        bool fits = (kind == CPM_FILE || kind == CPM_DELETED) && fit_of(volume, entry) == FIT_EXACT;
        fitting += fits;
        odd += kind == CPM_RUINED || (kind == CPM_FILE && !fits);
    }
    if (odd * FITTING_FOR_EACH_ODD > fitting || odd * ENTRIES_FOR_EACH_ODD > volume->entries)
        return 0;
    return fitting * CPM_MAX_ENTRIES - odd;
}

/* What a deleted file left in the first free block must not pass for more of the directory. */
bool cpm_volume_find(const struct disk *disk, struct cpm_volume *volume)
{
    unsigned best = 0;
    for (const struct cpm_format *format = formats; format < formats + HR_COUNT(formats);
         format++) {
        if (!has_tracks(disk, format))
            continue;
        struct cpm_volume candidate;
        open_as(disk, format, &candidate);
        unsigned score = score_of(&candidate);
        if (score > best) {
            best = score;
            *volume = candidate;
        }
    }
    return best > 0;
}
