/*
 * mfi: MAME's own format, for Laser disks. A header, a table of tracks, and each track's flux
 * changes, deflated.
 */
#include <zlib.h>

#include "alloc.h"
#include "laser_flux.h"

#define MAGIC "MAMEFLOPPYIMAGE"
#define OLD_MAGIC "MESSFLOPPYIMAGE"

enum {
    HEADER_SIZE = 32,
    CYLINDERS_AT = 16,
    HEADS_AT = 20,
    RESOLUTION_SHIFT = 30, /* above the cylinders: the table has half or quarter tracks too */
    MAX_RESOLUTION = 2,
    ENTRY_SIZE = 16,
    MAX_INFLATED = 1024 * 1024, /* a Laser track has at most 175 KB */
    DEFLATE_LEVEL = 3,
};

struct mfi_header {
    unsigned cylinders;
    unsigned stride; /* entries a cylinder */
};

struct track_entry {
    struct hr_span deflated;
    uint32_t inflated_size, splice;
};

static enum status get_header(struct hr_span file, struct mfi_header *header, struct error *error)
{
    if (file_has_magic(file, OLD_MAGIC))
        return FAIL(error, STATUS_BAD_IMAGE, "it is of the kind that older versions of MAME wrote");
    uint32_t cylinders = hr_u32_at(file, CYLINDERS_AT), heads = hr_u32_at(file, HEADS_AT);
    unsigned resolution = cylinders >> RESOLUTION_SHIFT;
    cylinders -= resolution << RESOLUTION_SHIFT;
    if (!file_has_magic(file, MAGIC) || file.size < HEADER_SIZE || cylinders > DISK_MAX_CYLINDERS ||
        heads > DISK_MAX_HEADS || resolution > MAX_RESOLUTION)
        return FAIL(error, STATUS_BAD_IMAGE, "it has no " MAGIC " header with a floppy's shape");
    /* MAME's new disk has no tracks, and no heads. */
    *header = (struct mfi_header){heads ? cylinders : 0, heads << resolution};
    return STATUS_OK;
}

/* False if the file is cut short. */
static bool get_entry(struct hr_span file, unsigned index, struct track_entry *entry)
{
    struct hr_reader reader = hr_reader_at(file, HEADER_SIZE + (size_t)index * ENTRY_SIZE);
    uint32_t offset = hr_get_u32(&reader), size = hr_get_u32(&reader);
    entry->deflated = hr_span_at(file, offset, size);
    entry->inflated_size = hr_get_u32(&reader);
    entry->splice = hr_get_u32(&reader);
    return !reader.failed && entry->deflated.size == size;
}

static enum status add_track(struct hr_span file, const struct mfi_header *header,
                             unsigned cylinder, struct decoding *decoding, struct error *error)
{
    struct track_entry entry;
    if (!get_entry(file, cylinder * header->stride, &entry))
        return FAIL(error, STATUS_BAD_IMAGE, "it is cut short at track %u", cylinder);
    if (entry.inflated_size > MAX_INFLATED || entry.deflated.size > MAX_INFLATED)
        return FAIL(error, STATUS_TOO_LARGE, "track %u inflates to more than the limit of %d MB",
                    cylinder, MAX_INFLATED >> 20);
    if (entry.inflated_size == 0)
        return STATUS_OK;

    uLongf size = entry.inflated_size;
    uint8_t *times = xrealloc(NULL, size);
    int result = uncompress(times, &size, entry.deflated.data, entry.deflated.size);
    if (result == Z_OK)
        laser_flux_decode(hr_span_of(times, size), cylinder, decoding);
    free(times);
    if (result != Z_OK)
        return FAIL(error, STATUS_BAD_IMAGE, "track %u is damaged and does not inflate", cylinder);
    return STATUS_OK;
}

static enum match mfi_identify(struct hr_span file, const struct image_hints *hints)
{
    (void)hints;
    return file_has_magic(file, MAGIC) || file_has_magic(file, OLD_MAGIC) ? MATCH_SURE : MATCH_NONE;
}

static enum status mfi_decode(struct hr_span file, const struct image_hints *hints,
                              struct decoding *decoding, struct error *error)
{
    (void)hints;
    struct mfi_header header;
    enum status status = get_header(file, &header, error);
    if (status != STATUS_OK)
        return status;
    decoding_grow(decoding, header.cylinders ? header.cylinders : HR_LASER_TRACKS, 1);
    for (unsigned cylinder = 0; status == STATUS_OK && cylinder < header.cylinders; cylinder++)
        status = add_track(file, &header, cylinder, decoding, error);

    struct track_entry first;
    if (status == STATUS_OK && decoding->count == 0 && get_entry(file, 0, &first) &&
        first.inflated_size > 0)
        return FAIL(error, STATUS_BAD_IMAGE,
                    "it has no Laser sectors; convert another system's disk to that system's "
                    "format with MAME's floptool");
    return status;
}

/* Appends a track's bytes, and fills in its entry in the table. */
static void put_entry(struct patch *file, unsigned index, const struct track_entry *entry)
{
    uint8_t bytes[ENTRY_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_u32(&writer, entry->deflated.size ? (uint32_t)patch_file(file).size : 0);
    hr_put_u32(&writer, (uint32_t)entry->deflated.size);
    hr_put_u32(&writer, entry->inflated_size);
    hr_put_u32(&writer, entry->splice);
    patch_put(file, HEADER_SIZE + (size_t)index * ENTRY_SIZE, hr_written(&writer));
    hr_put_span(file->writer, entry->deflated);
}

static void put_track(struct patch *file, unsigned index, const struct track *track)
{
    if (track->count == 0)
        return;
    struct hr_writer times = buffer_new();
    laser_flux_encode(track, &times);
    uLongf size = compressBound(times.size);
    uint8_t *deflated = xrealloc(NULL, size);
    if (compress2(deflated, &size, times.data, times.size, DEFLATE_LEVEL) != Z_OK)
        abort(); /* out of memory */
    put_entry(file, index,
              &(struct track_entry){hr_span_of(deflated, size), (uint32_t)times.size, 0});
    free(deflated);
    buffer_free(&times);
}

static void mfi_encode(const struct disk *disk, const struct fitting *fitting,
                       struct hr_writer *file)
{
    (void)fitting;
    struct patch patch = {.writer = file, .start = file->size};
    unsigned cylinders = disk->cylinders ? disk->cylinders : HR_LASER_TRACKS;
    hr_put_span(file, hr_span_of(MAGIC, sizeof MAGIC));
    hr_put_u32(file, cylinders);
    hr_put_u32(file, 1);
    hr_put_span(file, hr_span_of_text("525 SSSD"));
    hr_put_fill(file, 0, cylinders * ENTRY_SIZE);
    for (unsigned cylinder = 0; cylinder < cylinders; cylinder++)
        put_track(&patch, cylinder, disk_track(disk, cylinder, 0));
}

static bool can_encode(const struct track *track)
{
    for (unsigned i = 0; i < track->count; i++)
        if (track->sectors[i].id.size != 0)
            return false;
    return track->count <= FLUX_MAX_SECTORS;
}

/* Tracks that are as they were keep their bytes. */
static bool put_changes(struct hr_span old, const struct mfi_header *header,
                        const struct disk *before, const struct disk *disk, struct hr_writer *file)
{
    struct patch patch = {.writer = file, .start = file->size};
    unsigned entries = header->cylinders * header->stride;
    hr_put_span(file, hr_span_at(old, 0, HEADER_SIZE));
    hr_put_fill(file, 0, entries * ENTRY_SIZE);
    for (unsigned index = 0; index < entries; index++) {
        unsigned cylinder = index / header->stride;
        const struct track *track = disk_track(disk, cylinder, 0);
        bool same = index % header->stride || track_equal(track, disk_track(before, cylinder, 0));
        struct track_entry entry;
        if (same && get_entry(old, index, &entry))
            put_entry(&patch, index, &entry);
        else if (!same && can_encode(track))
            put_track(&patch, index, track);
        else
            return false;
        if (patch_file(&patch).size > IMAGE_MAX_SIZE)
            return false;
    }
    return true;
}

static bool mfi_rewrite(struct hr_span old, const struct disk *disk, struct hr_writer *file)
{
    struct mfi_header header;
    struct decoding before;
    struct error ignored;
    if (get_header(old, &header, &ignored) != STATUS_OK ||
        !container_read_back(&mfi_container, old, disk, &before))
        return false;
    bool done = true;
    if (disk_equal(&before.disk, disk))
        hr_put_span(file, old);
    else
        done = put_changes(old, &header, &before.disk, disk, file);
    decoding_free(&before);
    return done;
}

const struct container mfi_container = {
    .name = "mfi",
    .description = "MAME's flux image, for Laser disks",
    .extension = "mfi",
    .extensions = "mfi",
    .takes = VTECH_TAKES,
    .system = HR_LASER,
    .identify = mfi_identify,
    .decode = mfi_decode,
    .fit = vtech_fit,
    .encode = mfi_encode,
    .rewrite = mfi_rewrite,
    .deflated = true,
};
