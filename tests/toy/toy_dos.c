/* A system for tests. Sector 0 is "TOY" and a letter for each file, whose data is one sector. */
#include "driver.h"
#include "text.h"
#include "track_format.h"

enum {
    SECTOR_SIZE = 128,
    NAMES_AT = 3,
};

static const struct layout layout = {.cylinders = 4, .heads = 1, .sectors = 4};

/* No bytes if the disk has no directory. */
static struct hr_span directory_of(const struct disk *disk)
{
    const struct hr_sector *first = layout_find(&layout, disk, 0, NULL);
    struct hr_span data = first ? hr_sector_data(first) : hr_span_of(NULL, 0);
    bool marked = hr_span_equal(hr_span_at(data, 0, NAMES_AT), hr_span_of_text("TOY"));
    return marked ? data : hr_span_of(NULL, 0);
}

static enum bid probe(const struct disk *disk)
{
    return directory_of(disk).size ? BID_SURE : BID_NONE;
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    struct hr_span directory = directory_of(disk);
    result->layout = layout;
    result->readable = directory.size > 0;
    scan_watch(result, 0);
    for (size_t at = NAMES_AT; hr_u8_at(directory, at); at++)
        scan_add(result, hr_span_at(directory, at, 1));
}

static void list(struct listing *listing)
{
    struct hr_span directory = directory_of(listing->disk);
    if (directory.size)
        listing_begin(listing, "Toy DOS", layout, SECTOR_SIZE, SECTOR_SIZE);
    listing_refuse(listing, "it is only a toy");
    for (unsigned i = 0; hr_u8_at(directory, NAMES_AT + i); i++) {
        struct dos_file *file = listing_add(listing, i);
        text_copy(file->name, sizeof file->name, hr_span_at(directory, NAMES_AT + i, 1));
        listing_take(listing, 1 + i);
    }
}

static const struct dos_geometry *geometry_at(size_t index)
{
    static const struct dos_geometry only = {"tiny", "4 tracks, 2 K"};
    return index == 0 ? &only : NULL;
}

static void format(size_t geometry, const char *volume, struct disk *disk)
{
    (void)geometry;
    (void)volume;
    static const uint8_t directory[SECTOR_SIZE] = "TOY";
    format_tracks(disk, &layout, (struct track_format){.step = 1});
    disk_write(disk, (struct place){0}, HR_MARK_KEEP, directory);
}

const struct driver toy_driver = {
    .probe = probe,
    .scan = scan,
    .list = list,
    .geometry_at = geometry_at,
    .format = format,
};
