/* G-DOS, NEWDOS/80, TRSDOS, LDOS and LS-DOS. volume.h describes their disks. */
#include "genie.h"

static enum bid probe(const struct disk *disk)
{
    struct volume volume;
    if (volume_find(disk, &volume))
        return BID_SURE;
    struct layout tracks = volume_tracks(disk);
    bool usual = tracks.first_sector == 0 && (tracks.sectors == 10 || tracks.sectors == 18);
    return usual ? BID_FORMAT : BID_NONE;
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    struct volume volume;
    result->readable = volume_find(disk, &volume);
    if (!result->readable) {
        /* A directory may appear anywhere. */
        for (unsigned cylinder = 0; cylinder < DISK_MAX_CYLINDERS; cylinder++)
            result->watched[cylinder] = true;
        return;
    }
    result->layout = volume.layout;
    result->watched[0] = true;
    scan_watch(result, 0);
    for (unsigned i = 0; i < volume.directory_sectors; i++)
        scan_watch(result, volume_directory_at(&volume, i));
    for (unsigned index = 0; index < SLOTS; index++) {
        struct hr_span entry = entry_at(&volume, slot_in_order(&volume, index));
        if (entry_is_live(entry))
            scan_add(result, entry_name(entry));
    }
}

const struct driver genie_driver = {
    .second = &cpm_driver,
    .type_separator = '/',
    .probe = probe,
    .scan = scan,
    .list = genie_list,
    .geometry_at = genie_geometry_at,
    .format = genie_format,
    .to_host = export_raw,
    .to_text = genie_to_text,
    .recognise = genie_recognise,
    .default_name = genie_default_name,
    .parse_name = genie_parse_name,
    .put = genie_put,
    .copy = genie_copy,
    .remove = genie_remove,
    .rename = genie_rename,
    .undelete = genie_undelete,
    .attrib = genie_attrib,
    .set_auto = genie_set_auto,
};
