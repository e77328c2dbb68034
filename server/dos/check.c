#include "check.h"

#include "alloc.h"
#include "text.h"

enum {
    WHERE_SIZE = 48
};

/* Sectors that have one fault, and the first of them. */
struct tally {
    size_t count;
    unsigned first;
};

static void count(struct tally *tally, unsigned n)
{
    if (tally->count++ == 0)
        tally->first = n;
}

static void name_sector(char where[WHERE_SIZE], const struct disk *disk, unsigned cylinder,
                        unsigned head, unsigned r)
{
    if (disk->heads > 1 || head)
        text_format(where, WHERE_SIZE, "track %u side %u sector %u", cylinder, head, r);
    else
        text_format(where, WHERE_SIZE, "track %u sector %u", cylinder, r);
}

/* "track 3 sector 1 is `state`", or "4 sectors are `state`, from track 3 sector 1". */
static void describe(char message[DOS_TEXT_SIZE], const struct listing *listing, struct tally tally,
                     const char *state)
{
    char where[WHERE_SIZE];
    struct hr_address address = layout_address(&listing->layout, tally.first);
    name_sector(where, listing->disk, address.cylinder, address.head, address.n);
    if (tally.count == 1)
        text_format(message, DOS_TEXT_SIZE, "%s is %s", where, state);
    else
        text_format(message, DOS_TEXT_SIZE, "%zu sectors are %s, from %s", tally.count, state,
                    where);
}

static void flag(struct listing *listing, struct dos_file *file, struct tally tally,
                 enum health health, const char *kind, const char *state)
{
    char message[DOS_TEXT_SIZE];
    if (!tally.count)
        return;
    describe(message, listing, tally, state);
    listing_flag_file(listing, file, health, kind, message);
}

static void report(struct listing *listing, struct tally tally, const char *kind, const char *state)
{
    char message[DOS_TEXT_SIZE];
    if (!tally.count)
        return;
    describe(message, listing, tally, state);
    listing_fault(listing, kind, "%s", message);
}

static void check_data(struct listing *listing, struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    struct tally missing = {0}, bad = {0};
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
        char message[DOS_TEXT_SIZE];
        text_format(message, sizeof message, "its sectors hold only %ld of its %ld bytes", offset,
                    file->size);
        listing_flag_file(listing, file, HEALTH_DAMAGED, "chain", message);
    }
}

static void check_live(struct listing *listing, struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    struct tally crossed = {0}, reserved = {0}, unmapped = {0};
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
    struct tally taken = {0};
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
        struct tally shared = {0};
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
    struct tally lost = {0}, exposed = {0};
    for (unsigned n = 0; n < layout_total(&listing->layout); n++) {
        const struct sector_use *use = &listing->uses[n];
        /* A formatter marks bad sectors as used, to keep files off them. */
        if (use->map == MAP_USED && !use->users && !use->reserved && listing_is_sound(listing, n))
            count(&lost, n);
        if (use->map == MAP_FREE && !use->users && use->reserved)
            count(&exposed, n);
    }
    report(listing, lost, "map", "used in the map but in no file");
    report(listing, exposed, "map", "needed by the DOS but free in the map");
}

void check_files(struct listing *listing)
{
    for (size_t i = 0; i < listing->catalogue->file_count; i++) {
        struct dos_file *file = &listing->catalogue->files[i];
        check_data(listing, file);
        (file->deleted ? check_deleted : check_live)(listing, file);
    }
    check_deleted_overlaps(listing);
    check_map(listing);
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
        const char *fault = sector_fault(listing->disk, cylinder, head, &track->sectors[i]);
        if (!fault)
            continue;
        char where[WHERE_SIZE];
        name_sector(where, listing->disk, cylinder, head, track->sectors[i].id.r);
        listing_fault(listing, "sector", "%s %s", where, fault);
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

/* One fault for each run of sectors that the DOS expects and would not find. */
static void check_missing(struct listing *listing)
{
    struct tally run = {0};
    for (unsigned n = 0; n < layout_total(&listing->layout); n++) {
        if (is_missing(listing, n)) {
            count(&run, n);
            continue;
        }
        report(listing, run, "sector", "missing");
        run.count = 0;
    }
    report(listing, run, "sector", "missing");
}

void check_sectors(struct listing *listing)
{
    for (unsigned cylinder = 0; cylinder < listing->disk->cylinders; cylinder++)
        for (unsigned head = 0; head < listing->disk->heads; head++)
            check_track(listing, cylinder, head);
    check_missing(listing);
}
