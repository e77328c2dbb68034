/* The catalogue, and the faults that only this DOS can have. */
#include <string.h>

#include "alloc.h"
#include "genie.h"
#include "names.h"

/* A text of the GAT, which ends at the first control character. */
static void show_label(char *out, size_t size, struct hr_span field)
{
    size_t length = 0;
    while (hr_u8_at(field, length) >= ' ' && hr_u8_at(field, length) != UINT8_MAX)
        length++;
    name_show(out, size, hr_span_at(field, 0, length));
}

static bool is_lsdos(const struct volume *volume)
{
    return volume->family == FAMILY_LDOS &&
           hr_u8_at(volume->directory[GAT], GAT_VERSION) >= FIRST_LSDOS_VERSION;
}

static void list_labels(struct catalogue *catalogue, const struct volume *volume)
{
    struct hr_span gat = volume->directory[GAT];
    show_label(catalogue->volume, sizeof catalogue->volume,
               hr_span_at(gat, GAT_NAME, GAT_LABEL_SIZE));
    show_label(catalogue->date, sizeof catalogue->date, hr_span_at(gat, GAT_DATE, GAT_LABEL_SIZE));
    catalogue->has_auto = !is_lsdos(volume);
    if (catalogue->has_auto)
        show_label(catalogue->automatic, sizeof catalogue->automatic,
                   hr_span_at(gat, GAT_AUTO, SECTOR_SIZE - GAT_AUTO));
}

static enum map_state map_state(const struct volume *volume, unsigned granule)
{
    if (granule >= volume->granules)
        return MAP_SET_ASIDE;
    if (!volume->directory[GAT].size)
        return MAP_UNKNOWN;
    if (volume->has_lockout && volume_marks(volume, GAT_LOCKOUT, granule))
        return MAP_SET_ASIDE;
    return volume_marks(volume, 0, granule) ? MAP_USED : MAP_FREE;
}

static void reserve_trsdos13_files(struct listing *listing, const struct volume *volume)
{
    struct hr_span hit = volume->directory[HIT];
    for (size_t at = HIT_SYSTEM_EXTENTS; at < hit.size; at += 2) {
        struct extent extent;
        if (!extent_of_pair(volume, hr_u8_at(hit, at + 1), hr_u8_at(hit, at), &extent))
            continue;
        for (unsigned i = 0; i < extent.count * volume->granule_sectors; i++)
            listing_reserve(listing, extent.first * volume->granule_sectors + i);
    }
}

/* The HIT has room for 32 sectors of entries, so LDOS leaves the end of a larger cylinder idle. */
static unsigned sectors_of_directory_file(const struct volume *volume)
{
    unsigned sectors = volume->directory_sectors;
    if (!volume_is_genie(volume) && sectors == MAX_DIRECTORY_SECTORS)
        return (unsigned)volume->layout.heads * volume->layout.sectors;
    return sectors;
}

static void list_map(struct listing *listing, const struct volume *volume)
{
    for (unsigned n = 0; n < layout_total(&volume->layout); n++)
        listing_map(listing, n, map_state(volume, n / volume->granule_sectors));
    for (unsigned n = 0; n < volume->granule_sectors; n++)
        listing_reserve(listing, n);
    for (unsigned i = 0; i < sectors_of_directory_file(volume); i++)
        listing_reserve(listing, volume_directory_at(volume, i));
    if (volume->family == FAMILY_TRSDOS13)
        reserve_trsdos13_files(listing, volume);
}

static void check_directory(struct listing *listing, const struct volume *volume)
{
    unsigned unsound = 0, unmarked = 0;
    for (unsigned i = 0; i < volume->directory_sectors; i++) {
        unsigned n = volume_directory_at(volume, i);
        if (!listing_is_sound(listing, n))
            unsound++;
        else if (layout_find(&volume->layout, listing->disk, n, NULL)->id.mark == HR_MARK_DATA)
            unmarked++;
    }
    if (unmarked && volume->family != FAMILY_TRSDOS13) /* which marks all the other sectors */
        listing_fault(listing, SEVERITY_AT_RISK, "directory",
                      "%u of the directory's sectors lack its data mark, so the DOS may refuse "
                      "the disk",
                      unmarked);
    if (unsound) {
        listing_fault(listing, SEVERITY_DATA_LOST, "directory",
                      "%u of the directory's sectors cannot be read, so files may be missing",
                      unsound);
        listing_refuse(listing, "its directory has bad or missing sectors");
    }
    struct hr_span boot = listing_read(listing, 0);
    unsigned named = hr_u8_at(boot, BOOT_DIRECTORY_LUMP);
    if (volume_is_genie(volume) && boot.size && named != volume->directory_lump)
        listing_fault(listing, SEVERITY_AT_RISK, "directory",
                      "the boot sector puts the directory in lump %u, but it is in lump %u", named,
                      volume->directory_lump);
}

/* Gives the file its sectors, and notes its slots in `owned` if it is live. */
static void list_extents(struct listing *listing, const struct volume *volume,
                         struct dos_file *file, bool owned[SLOTS])
{
    struct walk walk = walk_begin(volume, file->entry);
    bool on_disk = true;
    file->sectors = 0;
    for (struct extent extent; walk_next(&walk, &extent);) {
        unsigned end = (extent.first + extent.count) * volume->granule_sectors;
        for (unsigned n = extent.first * volume->granule_sectors; on_disk && n < end; n++) {
            bool holds_data = file->sectors++ * SECTOR_SIZE < file->size;
            on_disk = holds_data ? listing_take(listing, n) : listing_take_spare(listing, n);
        }
    }
    if (walk.fault) {
        /* The DOS fails at the break, so a file that ends before it can still be read. */
        bool complete = file->sectors * SECTOR_SIZE >= file->size;
        listing_flag(listing, complete ? HEALTH_SUSPECT : HEALTH_DAMAGED, "chain", "%s",
                     walk.fault);
    }
    for (unsigned slot = 0; slot < SLOTS; slot++)
        owned[slot] |= walk.visited[slot] && !file->deleted;
}

static bool is_the_directory(const struct listing *listing, const struct volume *volume,
                             const struct dos_file *file)
{
    const struct claims *claims = listing_claims(listing, file);
    return file->entry == DIRECTORY_SLOT && claims->count &&
           claims->items[0].n == volume_directory_at(volume, GAT);
}

static void list_program(struct listing *listing, struct dos_file *file)
{
    struct hr_writer raw = buffer_new();
    listing_gather(listing, file, &raw);
    genie_describe_program(hr_written(&raw), file);
    buffer_free(&raw);
}

static void list_file(struct listing *listing, const struct volume *volume, unsigned slot,
                      bool owned[SLOTS])
{
    struct hr_span entry = entry_at(volume, slot);
    struct dos_file *file = listing_add(listing, slot);
    entry_show_name(entry, file->name);
    file->deleted = !entry_is_live(entry);
    genie_describe(volume, entry, file);
    listing_digest_entry(file, hr_span_at(entry, ENTRY_KIND, ENTRY_NAME));
    listing_digest_entry(
        file, hr_span_at(entry, ENTRY_UPDATE_PASSWORD, ENTRY_EXTENTS - ENTRY_UPDATE_PASSWORD));
    list_extents(listing, volume, file, owned);
    file->system |= is_the_directory(listing, volume, file);
    if (strcmp(file->type, "CMD") == 0 || file->system)
        list_program(listing, file);

    if (!listing_is_sound(listing, volume_directory_at(volume, slot_sector(volume, slot))))
        listing_flag(listing, HEALTH_SUSPECT, "directory",
                     "its entry is in a sector that fails its checksum");
    /* The DOS loads its own files by their slots. */
    struct hr_span hit = volume->directory[HIT];
    uint8_t hash = hr_u8_at(hit, slot);
    bool wrong = file->system ? hash == 0 : hash != entry_hash(entry_name(entry));
    if (!file->deleted && hit.size && wrong)
        listing_flag(listing, HEALTH_SUSPECT, "directory",
                     "its hash in the HIT is wrong, so the DOS cannot find it");
}

static void check_slots(struct listing *listing, const struct volume *volume,
                        const bool owned[SLOTS])
{
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        struct hr_span entry = entry_at(volume, slot);
        bool hashed = hr_u8_at(volume->directory[HIT], slot) != 0;
        if (!listing_is_sound(listing, volume_directory_at(volume, slot_sector(volume, slot))) ||
            !entry.size || (owned[slot] && (hashed || entry_is_live(entry))))
            continue;
        if (owned[slot])
            listing_fault(listing, SEVERITY_AT_RISK, "directory",
                          "extension entry %02Xh is free in the HIT", slot);
        else if (hr_u8_at(entry, ENTRY_KIND) & ENTRY_IN_USE)
            listing_fault(listing, SEVERITY_HARMLESS, "directory",
                          "extension entry %02Xh belongs to no file", slot);
        else if (hashed && volume_is_genie(volume))
            listing_fault(listing, SEVERITY_HARMLESS, "directory",
                          "entry %02Xh is used in the HIT but empty", slot);
    }
}

bool genie_is_free(const struct listing *listing, unsigned granule)
{
    const struct volume *volume = listing->state;
    for (unsigned i = 0; i < volume->granule_sectors; i++)
        if (!listing_is_free(listing, granule * volume->granule_sectors + i))
            return false;
    return true;
}

static void measure_space(struct listing *listing, const struct volume *volume)
{
    long granule_size = (long)volume->granule_sectors * SECTOR_SIZE;
    long total = 0, available = 0;
    for (unsigned granule = 0; granule < volume->granules; granule++) {
        unsigned n = granule * volume->granule_sectors;
        total += n < layout_total(&volume->layout) && !listing->uses[n].reserved;
        available += genie_is_free(listing, granule);
    }
    listing->catalogue->total_bytes = total * granule_size;
    if (volume->directory[GAT].size)
        listing->catalogue->free_bytes = available * granule_size;
}

/* Every system disk of TRSDOS 1.3 uses two granules that nothing lists. */
static void set_aside_unlisted(struct listing *listing, const struct volume *volume)
{
    enum {
        FIRST_UNLISTED = 42,
        END_UNLISTED = 48
    };
    for (unsigned n = FIRST_UNLISTED; n < END_UNLISTED && n < layout_total(&volume->layout); n++)
        if (listing->uses[n].map == MAP_USED && !listing->uses[n].users)
            listing_map(listing, n, MAP_SET_ASIDE);
}

void genie_list(struct listing *listing)
{
    struct volume *volume = listing->state = xcalloc(1, sizeof *volume);
    if (!volume_find(listing->disk, volume)) {
        listing_refuse(listing, "it has no directory of G-DOS, NEWDOS/80, TRSDOS, LDOS or CP/M");
        return;
    }
    listing_begin(listing, entry_format(volume)->dos, volume->layout, SECTOR_SIZE, SECTOR_SIZE);
    list_labels(listing->catalogue, volume);
    list_map(listing, volume);
    check_directory(listing, volume);

    bool owned[SLOTS] = {0};
    for (unsigned index = 0; index < SLOTS; index++) {
        unsigned slot = slot_in_order(volume, index);
        struct hr_span entry = entry_at(volume, slot);
        if (entry_is_live(entry) || entry_is_deleted(entry))
            list_file(listing, volume, slot, owned);
    }
    check_slots(listing, volume, owned);
    if (volume->family == FAMILY_TRSDOS13)
        set_aside_unlisted(listing, volume);
    measure_space(listing, volume);
}
