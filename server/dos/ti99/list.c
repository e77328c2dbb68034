/* TI-99: reading the indexes and descriptors, and the driver's table. */
#include <string.h>

#include "text.h"
#include "ti99.h"

enum {
    INDEX_SHIFT = 16,
    SHOWN_NAME_SIZE = 4 * TI_NAME_LENGTH + 1,
    MOST_DELETED = 127,
};

unsigned ti_index_of(const struct dos_file *file)
{
    return file->entry >> INDEX_SHIFT;
}

unsigned ti_descriptor_of(const struct dos_file *file)
{
    return file->entry & UINT16_MAX;
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    struct ti_volume volume = ti_volume_of(disk);
    result->layout = volume.layout;
    result->readable = volume.header.size && ti_read(&volume, disk, TI_ROOT_INDEX).size;
    result->watched[0] = true;
    for (unsigned d = 0; result->readable && d < volume.directory_count; d++) {
        struct hr_span index = ti_read(&volume, disk, volume.directories[d].index);
        scan_watch(result, volume.directories[d].index);
        for (unsigned slot = 0, n; (n = ti_index_at(index, slot)) != 0; slot++) {
            struct hr_span name = hr_span_at(ti_read(&volume, disk, n), 0, TI_NAME_LENGTH);
            scan_watch(result, n);
            if (name.size && n != TI_ROOT_INDEX)
                scan_add(result, name);
        }
    }
}

struct cluster {
    unsigned start; /* 0 after the last */
    unsigned end;   /* how many of the file's sectors there are up to its end */
};

static struct cluster cluster_at(const struct ti_volume *volume, struct hr_span descriptor,
                                 unsigned i)
{
    struct hr_span bytes =
        hr_span_at(descriptor, TI_AT_CLUSTERS + i * TI_CLUSTER_SIZE, TI_CLUSTER_SIZE);
    return (struct cluster){hr_u16_at(bytes, 0) % TI_CLUSTER_LIMIT * ti_cluster_scale(volume),
                            (hr_u16_at(bytes, 1) >> 4) + 1U};
}

static void take_clusters(struct listing *listing, const struct ti_volume *volume,
                          struct hr_span descriptor, unsigned sectors)
{
    unsigned taken = 0;
    struct cluster cluster;
    for (unsigned i = 0; (cluster = cluster_at(volume, descriptor, i)).start != 0; i++) {
        if (cluster.end <= taken) {
            /* What follows a complete list is junk, which the DOS never looks at. */
            if (taken < sectors)
                listing_flag(listing, HEALTH_DAMAGED, "chain", "its clusters are out of order");
            return;
        }
        for (unsigned n = cluster.start; taken < cluster.end; taken++, n++)
            if (!(taken < sectors ? listing_take : listing_take_spare)(listing, n))
                return;
        if (taken >= sectors)
            return;
    }
}

static void add_file(struct listing *listing, const struct ti_volume *volume,
                     const struct ti_directory *directory, unsigned n)
{
    struct hr_span descriptor = listing_read(listing, n);
    struct ti_header header = ti_header_get(descriptor);
    struct dos_file *file =
        listing_add(listing, (directory ? directory->index : 0) << INDEX_SHIFT | n);
    char path[SHOWN_NAME_SIZE] = "", name[SHOWN_NAME_SIZE];
    if (directory)
        ti_name_show(path, sizeof path, directory->name);
    ti_name_show(name, sizeof name, header.name);
    text_format(file->name, sizeof file->name, "%s%s%s", path, *path ? "." : "", name);
    file->deleted = !directory;
    ti_header_describe(&header, file);
    listing_digest_entry(file,
                         hr_span_at(descriptor, TI_NAME_LENGTH, TI_AT_CLUSTERS - TI_NAME_LENGTH));
    listing_take_spare(listing, n);
    if (!listing_is_sound(listing, n))
        listing_flag(listing, HEALTH_DAMAGED, "sector", "its descriptor is failing the checksum");
    if (header.sectors)
        take_clusters(listing, volume, descriptor, header.sectors);
}

static void refuse_writes(struct listing *listing, const char *what, unsigned n)
{
    listing_refuse(listing, "%s, sector %u, cannot be read properly", what, n);
    listing_fault_at(listing, n, n ? SEVERITY_DATA_LOST : SEVERITY_AT_RISK, "directory",
                     listing->catalogue->note);
}

static void add_directory(struct listing *listing, const struct ti_volume *volume,
                          const struct ti_directory *directory)
{
    if (!listing_is_sound(listing, directory->index))
        refuse_writes(listing, "an index", directory->index);
    if (directory->name.size) {
        struct dos_file *file = listing_add(listing, directory->index << INDEX_SHIFT);
        ti_name_show(file->name, sizeof file->name, directory->name);
        TEXT_SET(file->type, "DIR");
        file->directory = true;
    }

    struct hr_span index = listing_read(listing, directory->index), previous = {0};
    bool sorted = true;
    for (unsigned slot = 0, n; (n = ti_index_at(index, slot)) != 0; slot++) {
        struct hr_span name = hr_span_at(listing_read(listing, n), 0, TI_NAME_LENGTH);
        if (!name.size || n == TI_ROOT_INDEX) {
            refuse_writes(listing, "a file's descriptor", n);
            continue;
        }
        sorted &= !previous.size || memcmp(previous.data, name.data, name.size) < 0;
        previous = name;
        add_file(listing, volume, directory, n);
    }
    if (!sorted)
        listing_fault(listing, SEVERITY_AT_RISK, "directory",
                      "the index in sector %u repeats a name or is out of order, so a TI may not "
                      "find every file",
                      directory->index);
}

static bool is_unit_in_use(const struct listing *listing, const struct ti_volume *volume,
                           unsigned n)
{
    unsigned first = n - n % volume->unit;
    for (n = first; n < first + volume->unit && n < layout_total(&volume->layout); n++)
        if (listing->uses[n].users || listing->uses[n].reserved)
            return true;
    return false;
}

/* After the files, since the rest of a unit that a file has begun is not lost. */
static void read_map(struct listing *listing, const struct ti_volume *volume)
{
    for (unsigned n = 0; n < volume->total && n < layout_total(&volume->layout); n++) {
        unsigned bit = n / volume->unit;
        bool used = hr_u8_at(volume->header, TI_AT_MAP + bit / 8) >> bit % 8 & 1;
        bool claimed = listing->uses[n].users || listing->uses[n].reserved;
        bool slack = !claimed && is_unit_in_use(listing, volume, n);
        listing_map(listing, n, slack ? MAP_SET_ASIDE : used ? MAP_USED : MAP_FREE);
    }
}

/* Deleting a file leaves its descriptor in a free sector, with clusters that add up. */
static bool is_deleted_descriptor(const struct listing *listing, const struct ti_volume *volume,
                                  unsigned n)
{
    struct hr_span bytes = listing_read(listing, n);
    if (n % volume->unit || !ti_is_descriptor(bytes) || !listing_is_free(listing, n))
        return false;
    unsigned sectors = 0;
    struct cluster cluster;
    for (unsigned i = 0; (cluster = cluster_at(volume, bytes, i)).start != 0; i++) {
        if (cluster.end <= sectors || cluster.start + cluster.end - sectors > volume->total)
            return false;
        sectors = cluster.end;
    }
    return sectors == ti_header_get(bytes).sectors;
}

static void describe_volume(struct listing *listing, const struct ti_volume *volume)
{
    ti_name_show(listing->catalogue->volume, sizeof listing->catalogue->volume,
                 hr_span_at(volume->header, 0, TI_NAME_LENGTH));
    if (hr_u8_at(volume->header, TI_AT_PROTECTION) == 'P')
        TEXT_SET(listing->catalogue->note, "it is marked as protected against copying");
    if (!listing_is_sound(listing, 0))
        refuse_writes(listing, "the map", 0);
    if (volume->total > layout_total(&volume->layout))
        listing_fault(listing, SEVERITY_AT_RISK, "directory",
                      "sector 0 tells of %u sectors, but the disk has %u", volume->total,
                      layout_total(&volume->layout));
}

static void list(struct listing *listing)
{
    struct ti_volume volume = ti_volume_of(listing->disk);
    listing_expect(listing, volume.layout, TI_SECTOR_SIZE);
    if (!volume.header.size || !listing_read(listing, TI_ROOT_INDEX).size) {
        listing_refuse(listing, volume.header.size ? "sector 1, the index of its files, is missing"
                                                   : "sector 0 is missing, or does not say DSK");
        return;
    }
    listing_begin(listing, "TI disk system", volume.layout, TI_SECTOR_SIZE, TI_SECTOR_SIZE);
    describe_volume(listing, &volume);
    listing_reserve(listing, 0);
    for (unsigned d = 0; d < volume.directory_count; d++) {
        listing_reserve(listing, volume.directories[d].index);
        add_directory(listing, &volume, &volume.directories[d]);
    }
    read_map(listing, &volume);
    for (unsigned n = 0, found = 0; n < layout_total(&volume.layout) && found < MOST_DELETED; n++) {
        if (is_deleted_descriptor(listing, &volume, n)) {
            add_file(listing, &volume, NULL, n);
            found++;
        }
    }
}

const struct driver ti99_driver = {
    .probe = ti_probe,
    .scan = scan,
    .list = list,
    .geometry_at = ti_geometry_at,
    .format = ti_format,
    .to_host = ti_to_host,
    .to_text = ti_to_text,
    .recognise = ti_recognise,
    .default_name = ti_default_name,
    .parse_name = ti_parse_name,
    .put = ti_put,
    .copy = ti_copy,
    .remove = ti_remove,
    .rename = ti_rename,
    .undelete = ti_undelete,
    .attrib = ti_attrib,
};
