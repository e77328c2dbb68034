/* A catalogue from start to end: the driver lists, then its files are measured and checked. */
#include <zlib.h>

#include "alloc.h"
#include "check.h"
#include "driver.h"

static void measure_files(struct listing *listing)
{
    struct hr_writer raw = buffer_new();
    for (size_t i = 0; i < listing->catalogue->file_count; i++) {
        struct dos_file *file = &listing->catalogue->files[i];
        raw.size = 0;
        listing_gather(listing, file, &raw);
        file->digest = (uint32_t)crc32_z(0, raw.data, raw.size);
        if (file->size == DOS_NONE && raw.size)
            file->size = (long)raw.size;
    }
    buffer_free(&raw);
}

static void measure_space(struct listing *listing)
{
    long total = 0, available = 0;
    bool mapped = false;
    for (unsigned n = 0; n < layout_total(&listing->layout); n++) {
        total += !listing->uses[n].reserved;
        available += listing_is_free(listing, n);
        mapped |= listing->uses[n].map != MAP_UNKNOWN;
    }
    struct catalogue *catalogue = listing->catalogue;
    if (catalogue->total_bytes == DOS_NONE)
        catalogue->total_bytes = total * (long)listing->payload;
    if (catalogue->free_bytes == DOS_NONE && mapped)
        catalogue->free_bytes = available * (long)listing->payload;
}

void listing_make(struct listing *listing, enum hr_system system, const struct disk *disk,
                  struct catalogue *catalogue)
{
    *catalogue = (struct catalogue){.free_bytes = DOS_NONE, .total_bytes = DOS_NONE};
    *listing =
        (struct listing){.driver = driver_of(system, disk), .disk = disk, .catalogue = catalogue};
    catalogue->has_auto = listing->driver->set_auto != NULL; /* the driver may know better */
    listing->driver->list(listing);
    catalogue->has_auto &= catalogue->readable;
    if (catalogue->readable) {
        measure_files(listing);
        measure_space(listing);
        check_files(listing);
    }
    check_sectors(listing);
}

void listing_free(struct listing *listing)
{
    for (size_t i = 0; i < listing->catalogue->file_count; i++)
        free(listing->claims[i].items);
    free(listing->claims);
    free(listing->uses);
    free(listing->state);
}

void dos_list(enum hr_system system, const struct disk *disk, struct catalogue *catalogue)
{
    struct listing listing;
    listing_make(&listing, system, disk, catalogue);
    listing_free(&listing);
}

void catalogue_free(struct catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->file_count; i++)
        free(catalogue->files[i].places.items);
    free(catalogue->files);
    free(catalogue->reserved.items);
    free(catalogue->faults);
    *catalogue = (struct catalogue){0};
}

size_t catalogue_live_count(const struct catalogue *catalogue)
{
    size_t count = 0;
    for (size_t i = 0; i < catalogue->file_count; i++)
        count += !catalogue->files[i].deleted && !catalogue->files[i].directory;
    return count;
}

enum severity catalogue_severity(const struct catalogue *catalogue)
{
    enum severity worst = SEVERITY_NONE;
    for (size_t i = 0; i < catalogue->fault_count; i++)
        if (catalogue->faults[i].severity > worst)
            worst = catalogue->faults[i].severity;
    return worst;
}

const char *severity_name(enum severity severity)
{
    static const char *const names[] = {[SEVERITY_HARMLESS] = "harmless",
                                        [SEVERITY_AT_RISK] = "at_risk",
                                        [SEVERITY_DATA_LOST] = "data_lost"};
    return names[severity];
}
