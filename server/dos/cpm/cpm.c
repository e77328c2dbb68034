/* CP/M 2.2 and 3, as the Genie III and IIIs and some TRS-80s have them. */
#include "cpm.h"

static enum bid probe(const struct disk *disk)
{
    struct cpm_volume volume;
    return cpm_volume_find(disk, &volume) ? BID_SURE : BID_NONE;
}

/* The layout stays zeroed, so that the wire's logical sectors take in the reserved cylinders. */
static void scan(const struct disk *disk, struct directory_scan *result)
{
    struct cpm_volume volume;
    result->readable = cpm_volume_find(disk, &volume);
    if (!result->readable)
        return;
    cpm_link_files(&volume);
    for (unsigned slot = 0; slot < volume.entries; slot++) {
        unsigned n = cpm_entry_sector(&volume, slot);
        result->watched[layout_address(&volume.format->layout, n).cylinder] = true;
        if (volume.first_slot[slot] != slot || cpm_entry_kind(volume.directory[slot]) != CPM_FILE)
            continue;
        char name[DOS_NAME_SIZE];
        cpm_entry_show_name(volume.directory[slot], name);
        scan_add(result, hr_span_of_text(name));
    }
}

const struct driver cpm_driver = {
    .probe = probe,
    .scan = scan,
    .list = cpm_list,
    .to_host = export_raw,
    .to_text = cpm_to_text,
    .default_name = cpm_default_name,
    .parse_name = cpm_parse_name,
    .put = cpm_put,
    .copy = cpm_copy,
    .remove = cpm_remove,
    .rename = cpm_rename,
    .undelete = cpm_rename,
    .attrib = cpm_attrib,
};
