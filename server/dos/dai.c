/*
 * DAI DOS, as far as its manual tells: track 0 is the directory, six entries a sector, and an entry
 * starts with a name and an extension. What its other ten bytes mean is not known, so they are
 * shown and never written.
 */
#include <string.h>

#include "driver.h"
#include "names.h"
#include "text.h"
#include "track_format.h"

enum {
    TRACKS = 35,
    MORE_TRACKS = 40,
    SECTORS = 18,
    SECTOR_SIZE = 128,
    ENTRIES_A_SECTOR = 6,
    ENTRIES = SECTORS * ENTRIES_A_SECTOR,
    ENTRY_SIZE = 21,
    NAME_LENGTH = 8,
    EXTENSION_LENGTH = 3,
    KNOWN_SIZE = NAME_LENGTH + EXTENSION_LENGTH,
    FILL = 0xE5,
};

static struct layout layout_with(unsigned tracks)
{
    return (struct layout){
        .cylinders = (uint8_t)tracks, .heads = 1, .sectors = SECTORS, .first_sector = 1};
}

static struct layout layout_of(const struct disk *disk)
{
    unsigned formatted = formatted_cylinders(disk, 0);
    return layout_with(formatted > TRACKS ? formatted : TRACKS);
}

static enum bid probe(const struct disk *disk)
{
    struct layout layout = layout_of(disk);
    return is_formatted_as(disk, &layout, 0) ? BID_SURE : BID_NONE;
}

/* The manual's characters, and then only spaces. */
static bool is_padded_name(struct hr_span field)
{
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!\"#$%&'()+-*/;<=>?";
    size_t at = 0;
    while (at < field.size && memchr(allowed, hr_u8_at(field, at), sizeof allowed - 1))
        at++;
    while (hr_u8_at(field, at) == ' ')
        at++;
    return at == field.size;
}

/* Empty unless the entry has a name. */
static struct hr_span named_entry(const struct disk *disk, unsigned index)
{
    const struct hr_sector *sector = disk_find(disk, 0, 0, 1 + index / ENTRIES_A_SECTOR, NULL);
    if (!sector)
        return (struct hr_span){0};
    struct hr_span entry =
        hr_span_at(hr_sector_data(sector), index % ENTRIES_A_SECTOR * ENTRY_SIZE, ENTRY_SIZE);
    bool named = hr_u8_at(entry, 0) != ' ' && is_padded_name(hr_span_at(entry, 0, NAME_LENGTH)) &&
                 is_padded_name(hr_span_at(entry, NAME_LENGTH, EXTENSION_LENGTH));
    return named ? entry : (struct hr_span){0};
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    result->layout = layout_of(disk);
    scan_watch(result, 0);
    for (unsigned index = 0; index < ENTRIES; index++) {
        struct hr_span entry = named_entry(disk, index);
        if (entry.size)
            scan_add(result, hr_span_at(entry, 0, KNOWN_SIZE));
    }
    result->readable = result->count > 0;
}

static void add_file(struct listing *listing, unsigned index, struct hr_span entry)
{
    struct dos_file *file = listing_add(listing, index);
    char name[NAME_LENGTH + 1];
    name_show(name, sizeof name, hr_span_at(entry, 0, NAME_LENGTH));
    name_show(file->type, sizeof file->type, hr_span_at(entry, NAME_LENGTH, EXTENSION_LENGTH));
    text_format(file->name, sizeof file->name, "%s%s%s", name, *file->type ? "." : "", file->type);
    file->system = strcmp(file->name, "$DKDIR") == 0;
    for (size_t at = KNOWN_SIZE; at < ENTRY_SIZE; at++)
        text_append(file->detail, sizeof file->detail, " ", "%02X", hr_u8_at(entry, at));
}

static void list(struct listing *listing)
{
    struct directory_scan seen = {0};
    scan(listing->disk, &seen);
    listing_expect(listing, seen.layout, SECTOR_SIZE);
    if (!seen.readable) {
        listing_refuse(listing, "track 0 holds no file names, so it needs IDISK on a DAI; file "
                                "commands are never offered, as the directory's layout is unknown");
        return;
    }
    listing_begin(listing, "DAI DOS", seen.layout, SECTOR_SIZE, SECTOR_SIZE);
    listing_refuse(listing, "the layout of a DAI directory entry is unknown beyond its name, so "
                            "its other ten bytes are shown in hex, and deleted files cannot be "
                            "told apart from the rest");
    for (unsigned n = 0; n < SECTORS; n++)
        listing_reserve(listing, n);
    for (unsigned index = 0; index < ENTRIES; index++) {
        struct hr_span entry = named_entry(listing->disk, index);
        if (entry.size)
            add_file(listing, index, entry);
    }
}

static const struct {
    struct dos_geometry geometry;
    unsigned tracks;
} geometries[] = {
    {{"ss-sd-35", "35 tracks, 79 K; it needs IDISK on the DAI"}, TRACKS},
    {{"ss-sd-40", "40 tracks, 90 K; it needs IDISK on the DAI"}, MORE_TRACKS},
};

static const struct dos_geometry *geometry_at(size_t index)
{
    return index < HR_COUNT(geometries) ? &geometries[index].geometry : NULL;
}

static void format(size_t geometry, const char *volume, struct disk *disk)
{
    (void)volume;
    struct layout layout = layout_with(geometries[geometry].tracks);
    format_tracks(disk, &layout, (struct track_format){.step = 1, .fill = FILL});
}

const struct driver dai_driver = {
    .probe = probe,
    .scan = scan,
    .list = list,
    .geometry_at = geometry_at,
    .format = format,
};
