/* Telling a disk of TRSDOS 1.3, the Model III's DOS, which has only one geometry. */
#include <string.h>

#include "entry.h"

#define NOTICE "(c) 1980 Tandy"

enum {
    TRACK_SECTORS = 18,
    TRSDOS13_GRANULE_SECTORS = 3,
    TRSDOS13_BOOT_LUMP = 1,
    USUAL_LUMP = 17,
    USUAL_LUMPS = 40,
    FEWEST_FILES = 2, /* a directory of another DOS may have that many that seem to fit */
    NOTICE_AT = 0xF0,
};

/* Each sector of entries ends in a copyright notice, unless a patched DOS has left that out. */
static bool has_directory(const struct volume *volume)
{
    unsigned notices = 0, hashed = 0, unhashed = 0;
    for (unsigned i = FIRST_ENTRY_SECTOR; i < TRACK_SECTORS; i++)
        notices += hr_span_equal(hr_span_at(volume->directory[i], NOTICE_AT, strlen(NOTICE)),
                                 hr_span_of_text(NOTICE));
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        struct hr_span entry = entry_at(volume, slot);
        bool agrees = hr_u8_at(volume->directory[HIT], slot) == entry_hash(entry_name(entry));
        hashed += entry_is_live(entry) && agrees;
        unhashed += entry_is_live(entry) && !agrees;
    }
    return notices > TRACK_SECTORS / 2 || (hashed > FEWEST_FILES && !unhashed);
}

bool volume_find_trsdos13(const struct disk *disk, struct layout tracks, struct volume *volume)
{
    if (tracks.sectors != TRACK_SECTORS || tracks.first_sector != 1 ||
        tracks.cylinders > GAT_LOCKOUT)
        return false;
    struct volume found = {
        .layout = tracks,
        .family = FAMILY_TRSDOS13,
        .granule_sectors = TRSDOS13_GRANULE_SECTORS,
        .lump_granules = TRACK_SECTORS / TRSDOS13_GRANULE_SECTORS,
        .has_lockout = true,
        .directory_sectors = TRACK_SECTORS,
    };
    /* Its GAT does not show where the disk ends, and a dump may have a track or two too many. */
    unsigned lumps = tracks.cylinders >= 2 * USUAL_LUMPS ? 2 * USUAL_LUMPS : USUAL_LUMPS;
    found.granules = lumps * found.lump_granules;

    const unsigned tried[] = {hr_u8_at(volume_read(disk, &found, 0), TRSDOS13_BOOT_LUMP),
                              USUAL_LUMP};
    for (size_t i = 0; i < HR_COUNT(tried); i++) {
        found.directory_lump = tried[i];
        volume_read_directory(disk, &found, 0, TRACK_SECTORS);
        if (has_directory(&found)) {
            *volume = found;
            return true;
        }
    }
    return false;
}
