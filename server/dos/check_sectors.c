/* Bad, missing and duplicate sectors, and what each costs. */
#include "check.h"
#include "faults.h"
#include "text.h"

static bool holds_data(const struct listing *listing, unsigned file, unsigned n)
{
    const struct claims *claims = &listing->claims[file];
    long size = listing->catalogue->files[file].size, offset = 0;
    for (size_t i = 0; i < claims->count && offset < size; i++) {
        if (claims->items[i].holds_data && claims->items[i].n == n)
            return true;
        offset += claims->items[i].holds_data ? (long)listing->payload : 0;
    }
    return false;
}

/* What it costs that logical sector `n` cannot be read. With no catalogue, it may hold anything. */
static enum severity severity_of_loss(const struct listing *listing, unsigned n)
{
    if (!listing->uses)
        return SEVERITY_DATA_LOST;
    const struct sector_use *use = &listing->uses[n];
    if (use->users && (holds_data(listing, use->first, n) || holds_data(listing, use->last, n)))
        return SEVERITY_DATA_LOST;
    /* Where a driver misses part of its directory, it says so itself. */
    return use->users || use->reserved ? SEVERITY_AT_RISK : SEVERITY_HARMLESS;
}

static const char *file_at(const struct listing *listing, unsigned n)
{
    bool used = listing->uses && listing->uses[n].users;
    return used ? listing->catalogue->files[listing->uses[n].first].name : "";
}

/* The layout's total if it does not have the sector. */
static unsigned logical_number(const struct layout *layout, struct fault_sectors sector)
{
    unsigned total = layout_total(layout), within = sector.r - layout->first_sector;
    for (unsigned n = within; within < layout->sectors && n < total; n += layout->sectors) {
        struct hr_address address = layout_address(layout, n);
        if (address.cylinder == sector.cylinder && address.head == sector.head)
            return n;
    }
    return total;
}

static void weigh(const struct listing *listing, struct dos_fault *fault)
{
    unsigned n = logical_number(&listing->layout, fault->sectors);
    if (!listing->uses) {
        fault->severity = SEVERITY_DATA_LOST;
    } else if (n == layout_total(&listing->layout)) {
        /* Tracks before the DOS's own are the machine's, to boot from. */
        bool boots = fault->sectors.cylinder < listing->layout.first_cylinder;
        fault->severity = boots ? SEVERITY_AT_RISK : SEVERITY_HARMLESS;
    } else {
        fault->severity = severity_of_loss(listing, n);
        /* Another sector of that number can be read, but a machine may get either. */
        if (listing_is_sound(listing, n) && fault->severity > SEVERITY_AT_RISK)
            fault->severity = SEVERITY_AT_RISK;
        TEXT_SET(fault->file, file_at(listing, n));
    }
}

static const char *sector_fault(const struct disk *disk, unsigned cylinder, unsigned head,
                                const struct hr_sector *sector)
{
    if (sector->id.flags & HR_BAD_ID)
        return "has a bad ID checksum";
    if (disk_find(disk, cylinder, head, sector->id.r, NULL) != sector)
        return "is on its track more than once";
    if (sector->id.flags & HR_NO_DATA)
        return "has no data field";
    if (sector->id.flags & HR_BAD_DATA)
        return "has a bad data checksum";
    return NULL;
}

static void check_track(struct listing *listing, unsigned cylinder, unsigned head)
{
    const struct track *track = disk_track(listing->disk, cylinder, head);
    for (unsigned i = 0; i < track->count; i++) {
        const char *what = sector_fault(listing->disk, cylinder, head, &track->sectors[i]);
        if (!what)
            continue;
        struct dos_fault fault = {"sector", .sectors = {1, cylinder, head, track->sectors[i].id.r}};
        char where[SECTOR_NAME_SIZE];
        fault_name_sector(where, listing, fault.sectors);
        text_format(fault.message, sizeof fault.message, "%s %s", where, what);
        weigh(listing, &fault);
        fault_add(listing, &fault);
    }
}

static bool is_missing(const struct listing *listing, unsigned n)
{
    if (listing_read(listing, n).size || (listing->uses && listing->uses[n].map == MAP_SET_ASIDE))
        return false;
    /* One with no data field has been reported as such. */
    const struct hr_sector *sector = layout_find(&listing->layout, listing->disk, n, NULL);
    return !sector || !(sector->id.flags & HR_NO_DATA);
}

/* It names a file only if the run is all in that one: each file has its own fault as well. */
static void report_missing(struct listing *listing, unsigned first, unsigned end)
{
    struct fault_sectors sectors = fault_sectors_at(listing, first, end - first);
    struct dos_fault fault = fault_of_sectors(listing, sectors, "sector", "missing");
    const char *file = file_at(listing, first);
    for (unsigned n = first; n < end; n++) {
        enum severity severity = severity_of_loss(listing, n);
        fault.severity = severity > fault.severity ? severity : fault.severity;
        file = file_at(listing, n) == file ? file : "";
    }
    TEXT_SET(fault.file, file);
    fault_add(listing, &fault);
}

/* One fault for each run of sectors that the DOS expects and would not find. */
static void check_missing(struct listing *listing)
{
    unsigned total = layout_total(&listing->layout);
    for (unsigned first = 0, end = 0; first < total; first = ++end) {
        while (end < total && is_missing(listing, end))
            end++;
        if (end > first)
            report_missing(listing, first, end);
    }
}

void check_sectors(struct listing *listing)
{
    for (unsigned cylinder = 0; cylinder < listing->disk->cylinders; cylinder++)
        for (unsigned head = 0; head < listing->disk->heads; head++)
            check_track(listing, cylinder, head);
    check_missing(listing);
}
