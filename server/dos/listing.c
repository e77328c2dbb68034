#include "listing.h"

#include <zlib.h>

#include "alloc.h"
#include "text.h"

enum {
    MAX_CLAIMS = 128 * 1024, /* only a disk whose files all cross each other comes near */
};

static const struct hr_sector *search(const struct listing *listing, unsigned n,
                                      struct place *place)
{
    const struct hr_sector *sector = layout_find(&listing->layout, listing->disk, n, place);
    return sector && hr_data_size(sector->id) == listing->sector_size ? sector : NULL;
}

void listing_expect(struct listing *listing, struct layout layout, size_t sector_size)
{
    listing->layout = layout;
    listing->sector_size = sector_size;
}

void listing_begin(struct listing *listing, const char *dos, struct layout layout,
                   size_t sector_size, size_t payload)
{
    TEXT_SET(listing->catalogue->dos, dos);
    listing->catalogue->readable = listing->catalogue->writable = true;
    listing_expect(listing, layout, sector_size);
    listing->payload = payload;
    listing->uses = xcalloc(layout_total(&layout), sizeof *listing->uses);
    for (unsigned n = 0; n < layout_total(&layout); n++)
        listing->uses[n].sector = search(listing, n, &listing->uses[n].place);
}

void listing_refuse(struct listing *listing, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(listing->catalogue->note, sizeof listing->catalogue->note, format, arguments);
    va_end(arguments);
    listing->catalogue->writable = false;
}

static bool is_within(const struct listing *listing, unsigned n)
{
    return n < layout_total(&listing->layout);
}

static const struct hr_sector *find(const struct listing *listing, unsigned n)
{
    if (!listing->uses)
        return search(listing, n, NULL);
    return is_within(listing, n) ? listing->uses[n].sector : NULL;
}

struct hr_span listing_read(const struct listing *listing, unsigned n)
{
    const struct hr_sector *sector = find(listing, n);
    return sector ? hr_sector_data(sector) : (struct hr_span){0};
}

bool listing_is_sound(const struct listing *listing, unsigned n)
{
    const struct hr_sector *sector = find(listing, n);
    return sector && !(sector->id.flags & HR_BAD_DATA);
}

static void add_place(const struct listing *listing, struct places *places, unsigned n)
{
    if (!listing->uses[n].sector)
        return;
    places->items = xgrow(places->items, places->count, sizeof *places->items);
    places->items[places->count++] = listing->uses[n].place;
}

void listing_reserve(struct listing *listing, unsigned n)
{
    if (!is_within(listing, n) || listing->uses[n].reserved)
        return;
    listing->uses[n].reserved = true;
    add_place(listing, &listing->catalogue->reserved, n);
}

void listing_map(struct listing *listing, unsigned n, enum map_state state)
{
    if (is_within(listing, n))
        listing->uses[n].map = state;
}

static struct dos_file *newest(const struct listing *listing)
{
    return &listing->catalogue->files[listing->catalogue->file_count - 1];
}

struct dos_file *listing_add(struct listing *listing, unsigned entry)
{
    struct catalogue *catalogue = listing->catalogue;
    listing->claims = xgrow(listing->claims, catalogue->file_count, sizeof *listing->claims);
    catalogue->files = xgrow(catalogue->files, catalogue->file_count, sizeof *catalogue->files);
    struct dos_file *file = &catalogue->files[catalogue->file_count++];
    file->size = file->sectors = file->start = file->end = DOS_NONE;
    file->record_length = file->records = DOS_NONE;
    file->entry = entry;
    return file;
}

static bool take(struct listing *listing, unsigned n, bool holds_data)
{
    unsigned index = (unsigned)listing->catalogue->file_count - 1;
    struct claims *claims = &listing->claims[index];
    struct dos_file *file = newest(listing);
    if (!is_within(listing, n) || claims->count >= layout_total(&listing->layout)) {
        if (file->health != HEALTH_DAMAGED)
            listing_flag(listing, HEALTH_DAMAGED, "chain", "it runs off the disk");
        return false;
    }
    if (listing->claim_count++ >= MAX_CLAIMS) {
        listing_refuse(listing, "its files cross too often to be followed");
        return false;
    }
    claims->items = xgrow(claims->items, claims->count, sizeof *claims->items);
    claims->items[claims->count++] = (struct claim){n, holds_data};
    add_place(listing, &file->places, n);
    if (!file->deleted) {
        struct sector_use *use = &listing->uses[n];
        use->first = use->users++ ? use->first : index;
        use->last = index;
    }
    return true;
}

bool listing_take(struct listing *listing, unsigned n)
{
    return take(listing, n, true);
}

bool listing_take_spare(struct listing *listing, unsigned n)
{
    return take(listing, n, false);
}

bool listing_is_free(const struct listing *listing, unsigned n)
{
    if (!is_within(listing, n))
        return false;
    const struct sector_use *use = &listing->uses[n];
    return use->map == MAP_FREE && !use->users && !use->reserved && listing_is_sound(listing, n);
}

bool listing_is_alone(const struct listing *listing, const struct dos_file *file, unsigned n)
{
    if (!is_within(listing, n))
        return false;
    const struct sector_use *use = &listing->uses[n];
    const struct dos_file *files = listing->catalogue->files;
    bool shared = use->users && (&files[use->first] != file || &files[use->last] != file);
    return !use->reserved && !shared;
}

const struct claims *listing_claims(const struct listing *listing, const struct dos_file *file)
{
    return &listing->claims[file - listing->catalogue->files];
}

static void gather(const struct listing *listing, const struct claims *claims, size_t left,
                   struct hr_writer *raw)
{
    for (size_t i = 0; i < claims->count && left; i++) {
        if (!claims->items[i].holds_data)
            continue;
        size_t size = left < listing->payload ? left : listing->payload;
        struct hr_span data = hr_span_at(listing_read(listing, claims->items[i].n), 0, size);
        hr_put_span(raw, data);
        hr_put_fill(raw, 0, size - data.size);
        left -= size;
    }
}

void listing_gather(const struct listing *listing, const struct dos_file *file,
                    struct hr_writer *raw)
{
    size_t size = file->size == DOS_NONE ? SIZE_MAX : (size_t)file->size;
    gather(listing, listing_claims(listing, file), size, raw);
}

void listing_gather_sectors(const struct listing *listing, const struct dos_file *file,
                            struct hr_writer *out)
{
    const struct claims *claims = listing_claims(listing, file);
    size_t size = file->size == DOS_NONE ? 0 : (size_t)file->size;
    size_t sectors = (size + listing->payload - 1) / listing->payload;
    gather(listing, claims, sectors * listing->payload, out);
}

void listing_digest_entry(struct dos_file *file, struct hr_span bytes)
{
    if (bytes.size)
        file->entry_digest = (uint32_t)crc32_z(file->entry_digest, bytes.data, bytes.size);
}
