/* Files against their sectors, each other and the map. */
#include <string.h>

#include "alloc.h"
#include "check.h"
#include "faults.h"
#include "text.h"

/* Sectors that have one fault, and the first of them. */
struct fault_count {
    unsigned count;
    unsigned first;
};

static void count(struct fault_count *tally, unsigned n)
{
    if (tally->count++ == 0)
        tally->first = n;
}

static void flag(struct listing *listing, struct dos_file *file, struct fault_count tally,
                 enum health health, const char *kind, const char *state)
{
    struct fault_sectors sectors = fault_sectors_at(listing, tally.first, tally.count);
    if (tally.count)
        fault_add_to_file(listing, file, health, fault_of_sectors(listing, sectors, kind, state));
}

static void report_map(struct listing *listing, struct fault_count tally, enum severity severity,
                       const char *state)
{
    if (!tally.count)
        return;
    struct fault_sectors sectors = fault_sectors_at(listing, tally.first, tally.count);
    struct dos_fault fault = fault_of_sectors(listing, sectors, "map", state);
    fault.severity = severity;
    fault_add(listing, &fault);
}

static void check_data(struct listing *listing, struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    struct fault_count missing = {0}, bad = {0};
    long offset = 0;
    for (size_t i = 0; i < claims->count && offset < file->size; i++) {
        unsigned n = claims->items[i].n;
        if (!claims->items[i].holds_data)
            continue;
        if (!listing_is_sound(listing, n))
            count(listing_read(listing, n).size ? &bad : &missing, n);
        offset += (long)listing->payload;
    }
    flag(listing, file, missing, HEALTH_DAMAGED, "sector", "missing");
    flag(listing, file, bad, HEALTH_DAMAGED, "sector", "failing the checksum");
    if (offset < file->size && file->health != HEALTH_DAMAGED) {
        struct dos_fault fault = {.kind = "chain"};
        text_format(fault.message, sizeof fault.message,
                    "its sectors hold only %ld of its %ld bytes", offset, file->size);
        fault_add_to_file(listing, file, HEALTH_DAMAGED, fault);
    }
}

static void check_live(struct listing *listing, struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    struct fault_count crossed = {0}, reserved = {0}, unmapped = {0};
    for (size_t i = 0; i < claims->count; i++) {
        unsigned n = claims->items[i].n;
        const struct sector_use *use = &listing->uses[n];
        if (use->users > 1)
            count(&crossed, n);
        if (use->reserved && !file->system)
            count(&reserved, n);
        if (use->map == MAP_FREE)
            count(&unmapped, n);
    }
    if (crossed.count) {
        const struct sector_use *use = &listing->uses[crossed.first];
        const struct dos_file *files = listing->catalogue->files;
        const struct dos_file *other = &files[&files[use->first] == file ? use->last : use->first];
        char state[DOS_TEXT_SIZE];
        text_format(state, sizeof state, "shared with %s", other == file ? "itself" : other->name);
        flag(listing, file, crossed, HEALTH_SUSPECT, "crossed", state);
    }
    flag(listing, file, reserved, HEALTH_SUSPECT, "crossed", "shared with the directory");
    flag(listing, file, unmapped, HEALTH_SUSPECT, "map", "free in the map");
}

static void check_deleted(struct listing *listing, struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    struct fault_count taken = {0};
    for (size_t i = 0; i < claims->count; i++) {
        const struct sector_use *use = &listing->uses[claims->items[i].n];
        if (use->users || use->reserved || use->map != MAP_FREE)
            count(&taken, claims->items[i].n);
    }
    flag(listing, file, taken, HEALTH_DAMAGED, "crossed", "in use again");
}

static bool seems_recoverable(const struct dos_file *file)
{
    return file->deleted && file->health != HEALTH_DAMAGED;
}

/* Of two deleted files with one sector, the later overwrote the earlier. Nothing says which. */
static void check_deleted_overlaps(struct listing *listing)
{
    struct catalogue *catalogue = listing->catalogue;
    unsigned *wanted = xcalloc(layout_total(&listing->layout), sizeof *wanted);
    for (size_t f = 0; f < catalogue->file_count; f++)
        for (size_t i = 0; i < listing->claims[f].count; i++)
            wanted[listing->claims[f].items[i].n] += seems_recoverable(&catalogue->files[f]);

    for (size_t f = 0; f < catalogue->file_count; f++) {
        struct fault_count shared = {0};
        for (size_t i = 0; i < listing->claims[f].count; i++)
            if (wanted[listing->claims[f].items[i].n] > 1)
                count(&shared, listing->claims[f].items[i].n);
        if (seems_recoverable(&catalogue->files[f]))
            flag(listing, &catalogue->files[f], shared, HEALTH_SUSPECT, "crossed",
                 "shared with another deleted file");
    }
    free(wanted);
}

static void check_map(struct listing *listing)
{
    struct fault_count lost = {0}, exposed = {0};
    for (unsigned n = 0; n < layout_total(&listing->layout); n++) {
        const struct sector_use *use = &listing->uses[n];
        /* A formatter marks bad sectors as used, to keep files off them. */
        if (use->map == MAP_USED && !use->users && !use->reserved && listing_is_sound(listing, n))
            count(&lost, n);
        if (use->map == MAP_FREE && !use->users && use->reserved)
            count(&exposed, n);
    }
    report_map(listing, lost, SEVERITY_HARMLESS, "used in the map but in no file");
    report_map(listing, exposed, SEVERITY_AT_RISK, "needed by the DOS but free in the map");
}

/* The file keeps its health, but no command on the machine reaches it. */
static void check_name(struct listing *listing, const struct dos_file *file)
{
    const struct dos_file *earlier = listing->catalogue->files;
    while (earlier < file && (earlier->deleted || strcmp(earlier->name, file->name) != 0))
        earlier++;
    if (earlier == file || file->deleted || file->health == HEALTH_DAMAGED)
        return;
    struct dos_fault fault = {
        "directory", SEVERITY_AT_RISK,
        .message = "two files have this name, and the DOS finds only one: rename the first"};
    TEXT_SET(fault.file, file->name);
    fault_add(listing, &fault);
}

void check_files(struct listing *listing)
{
    for (size_t i = 0; i < listing->catalogue->file_count; i++) {
        struct dos_file *file = &listing->catalogue->files[i];
        check_data(listing, file);
        (file->deleted ? check_deleted : check_live)(listing, file);
        check_name(listing, file);
    }
    check_deleted_overlaps(listing);
    check_map(listing);
}
