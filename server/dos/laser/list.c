/* Laser DOS: reading the directory and the chains, and the driver's table. */
#include "alloc.h"
#include "laser_dos.h"
#include "names.h"
#include "text.h"
#include "track_format.h"

static const struct layout layout = {
    .cylinders = HR_LASER_TRACKS, .heads = 1, .sectors = HR_LASER_SECTORS};

struct hr_span laser_entry(const struct disk *disk, unsigned index)
{
    const struct hr_sector *sector = disk_find(disk, 0, 0, index / LASER_ENTRIES_A_SECTOR, NULL);
    if (!sector || hr_data_size(sector->id) != HR_LASER_DATA_SIZE)
        return (struct hr_span){0};
    return hr_span_at(hr_sector_data(sector), index % LASER_ENTRIES_A_SECTOR * LASER_ENTRY_SIZE,
                      LASER_ENTRY_SIZE);
}

/* The logical sector that a track and sector at `offset` name: 0 for none, LASER_TOTAL for junk. */
static unsigned link_at(struct hr_span bytes, size_t offset)
{
    unsigned track = hr_u8_at(bytes, offset), sector = hr_u8_at(bytes, offset + 1);
    bool valid = track < HR_LASER_TRACKS && sector < HR_LASER_SECTORS;
    return valid ? track * HR_LASER_SECTORS + sector : LASER_TOTAL;
}

/* How far the directory goes, and whether it is one: some games keep their data on track 0. */
struct entry_counts {
    unsigned length; /* entries before the end, those in missing sectors included */
    unsigned likely, junk;
    bool readable;
};

static bool is_likely(struct hr_span entry)
{
    uint8_t type = hr_u8_at(entry, LASER_AT_TYPE);
    unsigned first = link_at(entry, LASER_AT_LINK);
    bool typed = type == LASER_ERASED || (type >= 'A' && type <= 'Z');
    bool placed = first >= LASER_FIRST_DATA && first < LASER_TOTAL;
    return typed && (placed || hr_u8_at(entry, LASER_AT_SEPARATOR) == ':');
}

static struct entry_counts count_entries(const struct disk *disk)
{
    struct entry_counts counts = {0};
    for (; counts.length < LASER_ENTRIES; counts.length++) {
        struct hr_span entry = laser_entry(disk, counts.length);
        if (entry.size && hr_u8_at(entry, LASER_AT_TYPE) == LASER_END)
            break;
        counts.likely += is_likely(entry);
        /* The lines of a banner point nowhere, and count for neither side. */
        counts.junk += !is_likely(entry) && link_at(entry, LASER_AT_LINK) != 0;
    }
    counts.readable = counts.length == 0 || (counts.likely && 2 * counts.likely >= counts.junk);
    return counts;
}

static enum bid probe(const struct disk *disk)
{
    if (!is_formatted_as(disk, &layout, 0))
        return BID_NONE;
    struct entry_counts counts = count_entries(disk);
    return counts.readable && counts.likely ? BID_SURE : BID_FORMAT;
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    struct entry_counts counts = count_entries(disk);
    result->layout = layout;
    result->readable = counts.readable;
    scan_watch(result, 0);
    for (unsigned index = 0; counts.readable && index < counts.length; index++) {
        struct hr_span entry = laser_entry(disk, index);
        if (hr_u8_at(entry, LASER_AT_TYPE) > LASER_ERASED)
            scan_add(result, hr_span_at(entry, LASER_AT_NAME, LASER_NAME_LENGTH));
    }
}

/* Gives the newest file its sectors. Returns what is wrong with the chain's end, or NULL. */
static const char *follow(struct listing *listing, struct dos_file *file, unsigned n)
{
    bool seen[LASER_TOTAL] = {false};
    for (file->sectors = 0; n != 0; n = link_at(listing_read(listing, n), LASER_PAYLOAD)) {
        if (n == LASER_TOTAL)
            return "its chain leads off the disk";
        if (seen[n])
            return "its chain loops";
        seen[n] = true;
        listing_take(listing, n);
        file->sectors++;
    }
    return file->sectors ? NULL : "its entry points to no sector";
}

static long sectors_for(long size)
{
    return size ? (size + LASER_PAYLOAD - 1) / LASER_PAYLOAD : 1;
}

/* The type of an erased file is lost, and this is what it most likely was. */
static uint8_t guess_type(const struct listing *listing, const struct dos_file *file)
{
    if (file->start == DOS_NONE)
        return LASER_DATA;
    struct hr_writer body = buffer_new();
    listing_gather(listing, file, &body);
    bool basic = laser_is_basic(hr_written(&body), file->start);
    buffer_free(&body);
    return basic ? LASER_BASIC : LASER_BINARY;
}

/* Programs add types of their own, whose addresses count only if they agree with the chain. */
static void read_addresses(struct dos_file *file, struct hr_span entry)
{
    uint8_t type = hr_u8_at(entry, LASER_AT_TYPE);
    long start = hr_u16_at(entry, LASER_AT_START);
    long size = (hr_u16_at(entry, LASER_AT_END) - start + LASER_MEMORY) % LASER_MEMORY;
    bool given = start || size;
    bool loads = type == LASER_BASIC || type == LASER_BINARY || (type == LASER_ERASED && given) ||
                 (type != LASER_DATA && given && sectors_for(size) == file->sectors);
    if (!loads)
        return;
    file->start = start;
    file->end = start + size;
    file->size = size;
}

static void check_chain(struct listing *listing, const struct dos_file *file, const char *fault)
{
    long needed = file->size == DOS_NONE ? file->sectors : sectors_for(file->size);
    bool all_there = file->size != DOS_NONE && file->sectors >= needed && !file->deleted;
    enum health health = all_there ? HEALTH_SUSPECT : HEALTH_DAMAGED;
    if (fault)
        listing_flag(listing, health, "chain", "%s", fault);
    else if (file->sectors > needed)
        listing_flag(listing, health, "chain", "its chain has %ld sectors, where %ld would do",
                     file->sectors, needed);
}

/* Sectors are handed out from the front, so only a later file can have left a link to this one. */
static bool is_linked_to(const struct listing *listing, unsigned first)
{
    for (unsigned n = LASER_FIRST_DATA; n < first; n++)
        if (link_at(listing_read(listing, n), LASER_PAYLOAD) == first)
            return true;
    return false;
}

static void add_file(struct listing *listing, unsigned index, struct hr_span entry)
{
    struct dos_file *file = listing_add(listing, index);
    unsigned first = link_at(entry, LASER_AT_LINK);
    uint8_t type = hr_u8_at(entry, LASER_AT_TYPE);
    file->deleted = type == LASER_ERASED;
    name_show(file->name, sizeof file->name, hr_span_at(entry, LASER_AT_NAME, LASER_NAME_LENGTH));
    listing_digest_entry(file, hr_span_at(entry, LASER_AT_TYPE, LASER_AT_NAME));
    listing_digest_entry(file, hr_span_at(entry, LASER_AT_START, LASER_ADDRESSES_SIZE));
    const char *fault = follow(listing, file, first);
    read_addresses(file, entry);
    check_chain(listing, file, fault);

    if (file->deleted) {
        type = guess_type(listing, file);
        TEXT_SET(file->detail, "its type is a guess");
        if (is_linked_to(listing, first))
            listing_flag(listing, HEALTH_DAMAGED, "crossed", "a later file was written over it");
    } else if (first != 0 && first < LASER_FIRST_DATA) {
        listing_refuse(listing, "%s keeps its data on track 0, so the map cannot be trusted",
                       file->name);
    }
    name_show(file->type, sizeof file->type, hr_span_of(&type, 1));
}

static void need_sector(struct listing *listing, unsigned n)
{
    if (listing_is_sound(listing, n))
        return;
    const char *part = n == LASER_MAP ? "the map" : "part of the directory";
    listing_refuse(listing, "track 0 sector %u, %s, cannot be read properly", n, part);
    listing_fault_at(listing, n, n == LASER_MAP ? SEVERITY_AT_RISK : SEVERITY_DATA_LOST,
                     n == LASER_MAP ? "map" : "directory", listing->catalogue->note);
}

static void read_map(struct listing *listing)
{
    need_sector(listing, LASER_MAP);
    struct hr_span map = listing_read(listing, LASER_MAP);
    for (unsigned bit = 0; map.size && bit < LASER_TOTAL - LASER_FIRST_DATA; bit++) {
        bool used = hr_u8_at(map, bit / 8) >> bit % 8 & 1;
        listing_map(listing, LASER_FIRST_DATA + bit, used ? MAP_USED : MAP_FREE);
    }
}

static void list(struct listing *listing)
{
    struct entry_counts counts = count_entries(listing->disk);
    listing_expect(listing, layout, HR_LASER_DATA_SIZE);
    if (!counts.readable) {
        listing_refuse(listing, listing_read(listing, 0).size
                                    ? "track 0 holds no Laser DOS directory"
                                    : "track 0 sector 0, where the directory starts, is missing");
        return;
    }
    listing_begin(listing, "Laser DOS", layout, HR_LASER_DATA_SIZE, LASER_PAYLOAD);
    read_map(listing);
    for (unsigned n = 0; n < LASER_FIRST_DATA; n++)
        listing_reserve(listing, n);
    for (unsigned n = 0; n < LASER_MAP && n <= counts.length / LASER_ENTRIES_A_SECTOR; n++)
        need_sector(listing, n);
    for (unsigned index = 0; index < counts.length; index++) {
        struct hr_span entry = laser_entry(listing->disk, index);
        if (entry.size)
            add_file(listing, index, entry);
    }
}

static const struct dos_geometry *geometry_at(size_t index)
{
    static const struct dos_geometry only = {"ss-sd-40", "40 tracks of 16 sectors, 80 K"};
    return index == 0 ? &only : NULL;
}

static void format(size_t geometry, const char *volume, struct disk *disk)
{
    (void)geometry;
    (void)volume;
    format_tracks(disk, &layout, (struct track_format){.step = hr_laser_interleave(1)});
}

const struct driver laser_driver = {
    .probe = probe,
    .scan = scan,
    .list = list,
    .geometry_at = geometry_at,
    .format = format,
    .to_host = laser_to_host,
    .to_text = laser_to_text,
    .recognise = laser_recognise,
    .default_name = laser_default_name,
    .parse_name = laser_parse_name,
    .put = laser_put,
    .copy = laser_copy,
    .remove = laser_remove,
    .rename = laser_rename,
    .undelete = laser_undelete,
    .attrib = laser_attrib,
};
